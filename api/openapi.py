"""Request bodies in the OpenAPI document. Routes read their own, so FastAPI cannot describe them."""

from typing import Any

from pydantic import BaseModel, TypeAdapter


def own_schema(annotation: Any) -> dict[str, Any]:
    """A body's schema with its references written out, for a type that no answer brings into the document."""
    schema = TypeAdapter(annotation).json_schema()
    definitions = schema.pop("$defs", {})

    def written_out(part: Any) -> Any:
        if isinstance(part, dict) and "$ref" in part:
            return written_out(definitions[part["$ref"].rpartition("/")[2]])
        if isinstance(part, dict):
            return {key: written_out(value) for key, value in part.items()}
        return [*map(written_out, part)] if isinstance(part, list) else part

    return dict(written_out(schema))


def json_body(schema: dict[str, Any], examples: dict[str, Any]) -> dict[str, Any]:
    shown = {name: {"value": value} for name, value in examples.items()}
    return {"requestBody": {"required": True, "content": {"application/json": {"schema": schema, "examples": shown}}}}


def schema_of(*models: type[BaseModel]) -> dict[str, Any]:
    return {"oneOf": [{"$ref": f"#/components/schemas/{model.__name__}"} for model in models]}
