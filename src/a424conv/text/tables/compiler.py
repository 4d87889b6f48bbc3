"""Turns layout tables into functions, once for each codec and only when a layout is first met."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import accumulate
from operator import itemgetter
from typing import Any

from a424conv.basics.memos import IdentityMemo, Memo, cache
from a424conv.model.declare import Member, Role, build, define, first_missing, is_value, members

from .codec import Codec
from .fields import Constant, FieldType, Partly
from .layout import BLANK, CONTINUATION_NUMBER, CYCLE_DATE, FILE_RECORD_NUMBER, Field


class Target:
    """An attribute that a field is bound to."""

    def __init__(self, path: str, roles: Mapping[str, type]) -> None:
        names = path.split(".")
        self.role = names.pop(0) if len(names) > 1 and names[0] in roles else next(iter(roles))
        self.names = names
        self.chain: list[Member] = []
        cls = roles[self.role]
        for name in names if names != ["__class__"] else ():
            self.chain.append(members(cls)[name])
            cls = self.chain[-1].type
        self.is_value = is_value(cls) and names != ["__class__"] and not self.chain[-1].is_list
        self.root = f"{self.role}.{names[0]}"
        self.is_deep = len(names) > 1
        self.expression = f"reach({self.root}, {names[1:]})" if self.is_deep else self.root


def _reach(found: Any, names: list[str]) -> Any:
    for name in names:
        found = None if found is None else getattr(found, name)
    return found


def _put(owner: Any, chain: Sequence[Member], value: Any) -> Any:
    """Set an attribute at the end of `chain` unless it has a value, making what lies between. Returns the owner."""
    member, *rest = chain
    found = getattr(owner, member.name)
    if rest:
        found = _put(build(member.type) if found is None else found, rest, value)
    elif member.is_list:
        found.extend(value)
    elif found is None:
        found = value
    if is_value(type(owner)):
        return replace(owner, **{member.name: found})
    setattr(owner, member.name, found)
    return owner


@cache
def _range_check(member: Member) -> Callable[[Any], None] | None:
    """A function that raises ValueError for a value of `member` that holds a number out of range, if one can."""
    quantity = member.quantity
    within = members(member.type).values() if is_value(member.type) else ()
    inner = [(own.name, check) for own in within if (check := _range_check(own))]

    def check_all(value: Any) -> None:
        for item in value if member.is_list else (value,):
            if quantity and not quantity.admits(item):
                raise ValueError(f"{item} {quantity.unit} is out of range")
            for name, check in inner:
                if (found := getattr(item, name)) is not None:
                    check(found)

    return check_all if quantity or inner else None


def _write_whole(type: FieldType, value: Any, width: int, codec: Codec) -> str:
    """A field of several parts stays blank if those that fit would not be readable without the others."""
    text = type.write(value, width, codec)
    try:
        type.read(text, codec)
    except ValueError:
        return " " * width
    return text


def _memo(codec: Codec, type: FieldType, use: Hashable, make: Callable[[], dict[Any, Any]]) -> dict[Any, Any]:
    """The one memo for a use of a field type, which all layouts share."""
    if (type, use) not in codec.compiled:
        memo = codec.compiled[type, use] = make()
        if type.is_contextual:
            codec.references.watch(memo)
    return codec.compiled[type, use]  # type: ignore[return-value]


class Table:
    """The fields of one record in one supplement, with functions that read and write them all.

    `decode(line, roles)` fills the roles, or changes nothing and returns the required field that has no value.
    `encode(number, primary, page, roles)` returns the line. Only a continuation uses the `primary` line, and
    `page` counts those of its kind that come before it.
    """

    def __init__(
        self, codec: Codec, title: str, fields: list[Field], roles: Mapping[str, type], is_primary: bool
    ) -> None:
        self.codec, self.title, self.fields, self.roles, self.is_primary = codec, title, fields, roles, is_primary
        self.targets = {own: [Target(path, roles) for path in own.targets] for own in fields}
        self._deep = [
            (list(roles).index(role), member)
            for role, member in {
                t.root: (t.role, t.chain[0]) for ts in self.targets.values() for t in ts if t.is_deep
            }.values()
        ]
        self._checks = {
            own: [(index, check) for index, target in enumerate(targets) if (check := _range_check(target.chain[-1]))]
            for own, targets in self.targets.items()
            if not own.type.checks_range
        }
        self._readers: dict[str, Callable[[str], Any]] = {}
        self.has_deep_targets = bool(self._deep)

    def read(self, own: Field, text: str) -> Any:
        """The value of one field's source text; raises ValueError if it is not allowed."""
        partly = None
        try:
            value = own.type.read(text, self.codec)
        except Partly as fault:
            value, partly = fault.value, fault
        for index, check in self._checks.get(own, ()) if value is not None else ():
            if (found := value[index] if len(own.targets) > 1 else value) is not None:
                check(found)
        if partly:
            raise partly
        return value

    def value(self, target: str, line: str) -> Any:
        """What the field that is bound to `target` alone says, for a mapping that must know before it can fill."""
        if target not in self._readers:
            own = next((own for own in self.fields if own.targets == (target,)), None)
            space = {"read": own and self._decoding_memo(own)}
            found = f"read[{_slices(own)}]" if own else "None"
            self._readers[target] = define("value", f"def value(text): return {found}", space)
        return self._readers[target](line)

    def drop_incomplete(self, roles: Sequence[Any]) -> str | None:
        """Remove optional objects that deep targets left incomplete. Returns the tag that a required one lacks."""
        for index, member in self._deep:
            found = getattr(roles[index], member.name)
            if tag := member.tag if found is None else first_missing(found):
                if member.is_required:
                    return tag
                setattr(roles[index], member.name, None)
        return None

    def _decoding_memo(self, own: Field) -> dict[Any, Any]:
        bound = tuple(target.chain[-1] for target in self.targets[own])
        return _memo(self.codec, own.type, bound, lambda: Memo(self._decoder(own)))

    def _decoder(self, own: Field) -> Callable[[str], Any]:
        # A required string that the text leaves blank is an empty one.
        empty = tuple("" if target.chain[-1].is_required_string else None for target in self.targets[own])
        is_single, has_strings, codec = len(empty) == 1, "" in empty, self.codec
        nothing, unreadable = (empty[0], None) if is_single else (empty, (None,) * len(empty))
        read, is_checked = own.type.read, bool(self._checks.get(own))

        def decode(text: str) -> Any:
            try:
                value = self.read(own, text) if is_checked else read(text, codec)
            except Partly as fault:
                value = fault.value
            except ValueError:
                return unreadable
            if value is None:
                return nothing
            if is_single or not has_strings:
                return value
            return tuple(b if a is None else a for a, b in zip(value, empty, strict=True))

        return decode

    @cached_property
    def decode(self) -> Callable[..., Field | None]:
        space: dict[str, Any] = {"put": _put}
        reads, checks, stores = [], [], []
        cuts: list[slice] = []
        owner = next(iter(self.roles))
        for index, own in enumerate(self.fields):
            if not own.targets:
                continue
            space[f"read{index}"], space[f"field{index}"] = self._decoding_memo(own), own
            names = [f"v{index}_{number}" for number in range(len(own.targets))]
            spans = runs(own, peek=True)
            source = " + ".join(f"t{number}" for number in range(len(cuts), len(cuts) + len(spans)))
            cuts += spans
            reads.append(f"{', '.join(names)} = read{index}[{source}]")
            for name, target in zip(names, self.targets[own], strict=True):
                member, root = target.chain[-1], target.root
                is_own = self.is_primary and target.role == owner
                if target.is_deep:
                    space[f"chain_{name}"] = target.chain
                    stores.append(f"if {name} is not None: put({target.role}, chain_{name}, {name})")
                    continue
                if member.is_required and not member.is_list:
                    absent = f"{name}.__class__ is not str" if member.role is Role.REFERENCE else f"{name} is None"
                    checks.append(f"if {absent}{'' if is_own else f' and {root} is None'}: return field{index}")
                elif member.is_required and self.is_primary:
                    checks.append(f"if not {name} and not {root}: return field{index}")
                if member.is_list:
                    stores.append(f"if {name}: {root}.extend({name})")
                else:
                    # What several records say of one object is taken from the first that says it.
                    stores.append(f"{root} = {name}" if is_own else f"if {root} is None: {root} = {name}")
        if cuts:
            space["cut"] = itemgetter(*cuts)
            reads.insert(0, f"{', '.join(f't{number}' for number in range(len(cuts)))} = cut(text)")
        return self._define("decode", "text", [*reads, *checks, *stores, "return None"], space)

    def _encoder(self, own: Field) -> Callable[[Any], Any]:
        write: Callable[[Any, int, Codec], str] = own.type.write
        width, codec = own.width, self.codec
        ends = list(accumulate(run.stop - run.start for run in runs(own)))
        cuts = [slice(start, end) for start, end in zip([0, *ends], ends, strict=False)]
        if len(own.parts) > 1 and not (own.type.is_contextual or own.type.checks_range or own.peek):
            write = partial(_write_whole, own.type)
        if len(cuts) == 1:
            return lambda value: write(value, width, codec)
        cut = itemgetter(*cuts)
        return lambda value: cut(write(value, width, codec))

    def _expression(self, index: int, own: Field, space: dict[str, Any]) -> str:
        """An expression for the text of a field, or for its runs of columns if there are several."""
        spans = runs(own)
        blanks = tuple(" " * (run.stop - run.start) for run in spans)
        blank = repr(blanks if len(spans) > 1 else blanks[0])
        inputs = [(target.expression, target.is_value) for target in self.targets[own]]
        for number, given in enumerate(own.given):
            if isinstance(given, str):
                target = Target(given, self.roles)
                inputs.append((target.expression, target.is_value))
            else:
                space[f"given{index}_{number}"] = given
                inputs.append((f"given{index}_{number}(codec, {', '.join(self.roles)})", False))
        name, encoder = f"write{index}", self._encoder(own)
        if own.count:
            start = f"{own.skip} + page * {own.count}"
            held = f"tuple(v[{start}:{start} + {own.count}])"
            space[name], text = encoder, f"{name}({held})"
            if own.targets and is_value(self.targets[own][0].chain[-1].type):
                space[name] = _memo(self.codec, own.type, (blanks, "items"), lambda: IdentityMemo(encoder))
                text = f"({name}.get(key := tuple(map(id, v := {held}))) or {name}.add(key, v))[0]"
            return f"{text} if (v := {inputs[0][0]}) else {blank}"
        if not any(by_identity for _, by_identity in inputs):
            space[name] = _memo(self.codec, own.type, blanks, lambda: Memo(encoder))
            if len(inputs) > 1:
                return f"{name}[{', '.join(source for source, _ in inputs)}]"
            return f"{blank} if (v := {inputs[0][0]}) is None else {name}[v]"
        identities = tuple(by_identity for _, by_identity in inputs)
        space[name] = _memo(self.codec, own.type, (blanks, identities), lambda: IdentityMemo(encoder))
        if len(inputs) == 1:
            return f"{blank} if (v := {inputs[0][0]}) is None else ({name}.get(id(v)) or {name}.add(id(v), v))[0]"
        named = [f"(v{number} := {source})" for number, (source, _) in enumerate(inputs)]
        key = ", ".join(f"id{source}" if inputs[number][1] else source for number, source in enumerate(named))
        values = ", ".join(f"v{number}" for number in range(len(inputs)))
        return f"({name}.get(key := ({key})) or {name}.add(key, ({values})))[0]"

    def _compile_encode(self, everywhere: bool) -> Callable[..., str]:
        space: dict[str, Any] = {"reach": _reach, "codec": self.codec}
        steps: list[str] = []
        pieces: dict[int, str] = {}
        for index, own in enumerate(self.fields):
            spans = runs(own)
            blanks = [" " * (run.stop - run.start) for run in spans]
            if own is FILE_RECORD_NUMBER:
                texts = ["{number}"]
            elif own.type is CONTINUATION_NUMBER:
                texts = ["0"]
            elif isinstance(own.type, Constant):
                texts = [own.type.text]
            elif own.type is BLANK or (self.codec.level < own.written_since and not everywhere):
                texts = blanks
            elif not own.targets and not own.given:
                copies = not self.is_primary and (own.parts[0].first == 1 or own.parts == CYCLE_DATE.parts)
                texts = [f"{{primary[{spans[0].start}:{spans[0].stop}]}}"] if copies else blanks
            else:
                names = [f"text{index}_{number}" for number in range(len(spans))]
                expression = self._expression(index, own, space)
                conditions = [Target(own.when, self.roles).expression] if own.when and not everywhere else []
                is_repeated = self.is_primary or own.count or own.is_echo or own.is_on_every_page
                conditions += [] if is_repeated else ["not page"]
                if conditions:
                    expression = f"({expression}) if {' and '.join(conditions)} else ({', '.join(map(repr, blanks))})"
                steps.append(f"{', '.join(names)} = {expression}")
                texts = [f"{{{name}}}" for name in names]
            pieces.update(zip((run.start for run in spans), texts, strict=True))
        steps.append('return f"' + "".join(pieces[start] for start in sorted(pieces)) + '"')
        return self._define("encode", "number, primary, page", steps, space)

    @cached_property
    def encode(self) -> Callable[..., str]:
        return self._compile_encode(everywhere=False)

    @cached_property
    def encode_everywhere(self) -> Callable[..., str]:
        """As `encode`, but as if every field's `when` held."""
        return self._compile_encode(everywhere=True)

    @cached_property
    def data_fields(self) -> list[Field]:
        """The fields that are a reason to write a continuation record."""
        return [own for own in self.fields if own.targets and not own.is_echo]

    def pages_source(self) -> str:
        """An expression for how many of these continuation records the roles may need."""
        terms = []
        for own in self.data_fields:
            for target in self.targets[own] if self.codec.level >= own.written_since else ():
                term = f"{target.root} is not None"
                if own.count:
                    held = f"len({target.expression} or ())"
                    term = f"{target.root} and max(0, -(({own.skip} - {held}) // {own.count}))"
                terms.append(
                    (
                        not own.count,
                        f"({Target(own.when, self.roles).expression} and {term})" if own.when else f"({term})",
                    )
                )
        counts = [f"{term} or 0" for is_plain, term in terms if not is_plain]
        plain = list(dict.fromkeys(term for is_plain, term in terms if is_plain))
        return (
            " or ".join(([f"max({', '.join(counts)})"] if len(counts) > 1 else [f"({c})" for c in counts]) + plain)
            or "0"
        )

    def _define(self, name: str, parameters: str, steps: list[str], space: dict[str, Any]) -> Callable[..., Any]:
        body = "".join(f"    {step}\n" for step in (f"{', '.join(self.roles)}, = roles", *steps))
        return define(name, f"def {name}({parameters}, roles):\n{body}", space)  # type: ignore[no-any-return]


def compile_pages(roles: Mapping[str, type], sources: list[str]) -> Callable[..., tuple[int, ...]]:
    """A function of the roles that evaluates `sources`, and returns nothing if all of them are false."""
    pages = [f"({source})" for source in sources] or ["0"]
    source = (
        f"def pages(roles):\n    {', '.join(roles)}, = roles\n"
        f"    return ({', '.join(pages)},) if {' or '.join(pages)} else ()"
    )
    return define("pages", source, {"reach": _reach})  # type: ignore[no-any-return]


def runs(own: Field, peek: bool = False) -> list[slice]:
    """A field's parts, with neighbours merged."""
    found: list[slice] = []
    for first, last, _, _ in own.parts + (own.peek if peek else ()):
        start = found.pop().start if found and found[-1].stop == first - 1 else first - 1
        found.append(slice(start, last))
    return found


def _slices(own: Field) -> str:
    return " + ".join(
        f"text[{run.start}]" if run.stop - run.start == 1 else f"text[{run.start}:{run.stop}]"
        for run in runs(own, peek=True)
    )
