"""Fields that are made of other fields: a value with several attributes, and a list."""

from typing import Any

from a424conv.model.declare import build, first_missing, members

from .codec import Codec
from .fields import FieldType, Partly
from .layout import Field


class Compound(FieldType):
    def __init__(self, cls: type, fields: tuple[Field, ...]) -> None:
        self.cls, self.fields = cls, fields
        self.is_contextual = any(inner.type.is_contextual for inner in fields)
        needed = {name for name, member in members(cls).items() if member.is_required and not member.is_required_string}
        self.required = {inner for inner in fields if needed & set(inner.targets) and not inner.type.reads_blank}

    def decode(self, text: str, codec: Codec) -> object:
        values: dict[str, object] = {}
        faults = []
        for inner in self.fields:
            columns, text = text[: inner.width], text[inner.width :]
            try:
                held = inner.type.read(columns, codec)
            except ValueError as fault:
                held = fault.value if isinstance(fault, Partly) else None
                faults.append(f"{inner.name}: {fault}")
            if held is not None:
                values.update(zip(inner.targets, held if len(inner.targets) > 1 else [held], strict=False))
        empty = {name: "" for name, member in members(self.cls).items() if member.is_required_string}
        value = build(self.cls, **(empty | values)) if values else None
        if value is not None and (tag := first_missing(value)):
            raise ValueError(faults[0] if faults else f"it lacks {tag}")
        if faults:
            raise Partly(value, faults[0])
        return value

    def encode(self, value: object, width: int, codec: Codec) -> str:
        def written(inner: Field) -> str:
            held = tuple(getattr(value, target) for target in inner.targets)
            text = inner.type.write(held if len(held) > 1 else held[0], inner.width, codec)
            if inner in self.required and not text.strip(" "):
                raise ValueError(f"{inner.name} does not fit, and the rest cannot be read without it")
            return text

        return "".join(map(written, self.fields))


def compound(cls: type, target: str, *fields: Field, **options: Any) -> Field:
    """An immutable value of class `cls`, whose attributes are the targets of `fields`."""
    parts = tuple(part for inner in fields for part in inner.parts)
    return Field(parts, Compound(cls, fields), (target,), **options)


class Repeated(FieldType):
    reads_items = True

    def __init__(self, item: Field) -> None:
        self.item = item
        self.is_contextual = item.type.is_contextual

    def decode(self, text: str, codec: Codec) -> tuple[object, ...]:
        items, faults = [], []
        for start in range(0, len(text), self.item.width):
            try:
                items.append(self.item.type.read(text[start : start + self.item.width], codec))
            except ValueError as fault:
                items.append(fault.value if isinstance(fault, Partly) else None)
                faults.append(str(fault))
        values = tuple(item for item in items if item is not None)
        if faults:
            raise Partly(values, faults[0])
        return values

    def encode(self, value: tuple[object, ...], width: int, codec: Codec) -> str:
        texts = (self.item.type.write(item, self.item.width, codec) for item in value)
        return "".join(text for text in texts if text.strip(" ")).ljust(width)


def repeated(item: Field, count: int = 1, step: int | None = None, **options: Any) -> Field:
    """A list of `item`'s target, `count` to a record and `step` columns apart.

    On a continuation record, further items go on further records; `skip` items stand on other layouts.
    """
    parts = tuple(part.moved(index * (step or item.width)) for index in range(count) for part in item.parts)
    return Field(parts, Repeated(item), item.targets, count=count, **options)
