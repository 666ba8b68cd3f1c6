"""Arithmetic that users write: numbers, names, + − × ÷, bounded powers, brackets, min and max.

The text is parsed here and never run. Any text ends in a `Formula` or a `FormulaError`, and any evaluation in a
finite number or a `FormulaError`. Python's own parser would not do: names may hold spaces, and numbers commas.
"""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

LONGEST, DEEPEST, HIGHEST_POWER, LARGEST = 2000, 40, 10, 1e60
_SIGNS = {"+": "+", "-−–": "−", "*×·⋅": "×", "/÷": "÷", "^": "^", "([": "(", ")]": ")", ",": ",", ";": ";"}
_SIGN = {character: sign for characters, sign in _SIGNS.items() for character in characters}
_NUMBER = re.compile(r"(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:e[-+]?[0-9]{1,3})?")
_COMMA_NUMBER = re.compile(r"[0-9]+,[0-9]+(?:e[-+]?[0-9]{1,3})?")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{3}|\.[0-9]{2}0)")
_WORDS = re.compile(r"[^\W\d_]\w*(?: (?!x )\w+)*")
_FUNCTION = re.compile(r"(min|max) ?(?=\()")


class FormulaError(ValueError):
    """`key` names the cause, and `details` hold what its message needs."""

    def __init__(self, key: str, **details: Any) -> None:
        super().__init__(key)
        self.key, self.details = key, details


class _Token(NamedTuple):
    kind: str  # number, name, min, max, end, or a sign.
    text: str
    value: float = 0.0


@dataclass(frozen=True)
class Formula:
    """`steps` are in postfix order, so evaluating needs no recursion; `tokens` are as written."""

    tokens: tuple[_Token, ...]
    steps: tuple[_Token, ...]

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(token.text for token in self.tokens if token.kind == "name"))

    def __call__(self, values: Mapping[str, float]) -> float:
        stack: list[float] = []
        for kind, text, number in self.steps:
            if kind in ("number", "name"):
                value = number if kind == "number" else float(values[text])
            elif kind == "negate":
                value = -stack.pop()
            else:
                right = stack.pop()
                value = _apply(kind, stack.pop(), right)
            if not abs(value) <= LARGEST:
                raise FormulaError("formula_overflow")
            stack.append(value)
        return stack[0] + 0.0

    def written(self, names: Mapping[str, str] | None = None, decimal: str = ".") -> str:
        """The formula as it was understood; `names` gives what to write for each name, such as its value."""
        text, before = "", "("
        for kind, word, value in self.tokens:
            if kind == "number":
                word = f"{value:.15g}".replace(".", decimal)
            elif kind == "name":
                word = (names or {}).get(word, word)
            elif kind in (",", ";"):
                word = "; "
            elif kind in ("+", "−", "×", "÷") and before in ("number", "name", ")"):
                word = f" {kind} "
            text, before = text + word, kind
        return text


def _apply(sign: str, left: float, right: float) -> float:
    if sign in ("+", "−"):
        total = left + right if sign == "+" else left - right
        return 0.0 if abs(total) < 1e-14 * abs(left) else total  # Or dividing by 0.1 + 0.2 − 0.3 would pass.
    if sign == "×":
        return left * right
    if sign in ("min", "max"):
        return min(left, right) if sign == "min" else max(left, right)
    if (sign == "÷" and right == 0) or (sign == "^" and left == 0 and right < 0):
        raise FormulaError("formula_divides_by_zero")
    if sign == "÷":
        return left / right
    if abs(right) > HIGHEST_POWER:
        raise FormulaError("formula_power", most=HIGHEST_POWER)
    if left < 0 and not right.is_integer():
        raise FormulaError("formula_root")
    try:
        return math.pow(left, right)
    except OverflowError:
        raise FormulaError("formula_overflow") from None


def parse(text: str, names: Iterable[str], any_name: bool = False) -> Formula:
    """The formula over those names, whatever their case and accents. With `any_name`, other words are names too.

    A comma between digits is a decimal mark. Directly inside min or max it parts the arguments, unless semicolons do.

    >>> parse("0,5 × (Daño + repair time)^2 − max(1; 2,5)", ["daño", "repair_time"])({"daño": 1, "repair_time": 3})
    5.5
    """
    if len(text) > LONGEST:
        raise FormulaError("formula_too_long", most=LONGEST)
    tokens = _tokens(_spaced(text).removeprefix("=").strip(), names, any_name)
    parser = _Parser([*tokens, _Token("end", "")])
    parser.sum(0)
    parser.expect("end")
    return Formula(tuple(tokens), tuple(parser.steps))


def _spaced(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).split())


def _plain(text: str) -> str:
    """In lower case, without accents, and with a space for each underscore. The length stays."""
    return "".join(unicodedata.normalize("NFD", c)[0].lower()[0] if c.isalpha() else c for c in text).replace("_", " ")


def _tokens(text: str, names: Iterable[str], any_name: bool) -> list[_Token]:
    plain, at = _plain(text), 0
    known = {_plain(_spaced(name)): name for name in names if any(map(str.isalpha, name))}
    longest_first = sorted(known, key=len, reverse=True)
    tokens: list[_Token] = []
    calls: list[bool] = []  # For each open bracket, whether min or max opened it.

    def stands_here(name: str) -> bool:
        return plain.startswith(name, at) and not re.match(r"\w", text[at + len(name) :])

    while at < len(text):
        after_value = bool(tokens) and tokens[-1].kind in ("number", "name", ")")
        if text[at] == " ":
            at += 1
            continue
        if function := _FUNCTION.match(plain, at):
            token, length = _Token(function[1], function[1]), 3
        elif name := next(filter(stands_here, longest_first), None):
            token, length = _Token("name", known[name]), len(name)
        elif after_value and stands_here("x"):
            token, length = _Token("×", "×"), 1
        elif number := _NUMBER.match(plain, at):
            written = number[0]
            if comma := _COMMA_NUMBER.match(plain, at):
                if not (calls and calls[-1]) or ";" in text:
                    written = comma[0]
                elif _commas_in_call(text, at) > 1:
                    raise FormulaError("formula_comma", text=comma[0])
            if _THOUSANDS.fullmatch(written):
                raise FormulaError("formula_thousands", text=written)
            token, length = _Token("number", written, float(written.replace(",", "."))), len(written)
            if token.value > LARGEST:
                raise FormulaError("formula_overflow")
        elif text.startswith("**", at):
            token, length = _Token("^", "^"), 2
        elif text[at] in _SIGN:
            token, length = _Token(_SIGN[text[at]], _SIGN[text[at]]), 1
            if token.kind == "(":
                calls.append(bool(tokens) and tokens[-1].kind in ("min", "max"))
            elif token.kind == ")" and calls:
                calls.pop()
        elif words := _WORDS.match(text, at):
            if text[words.end() :].lstrip().startswith("("):
                raise FormulaError("formula_not_arithmetic", text=f"{words[0][:40]}(")
            if not any_name:
                raise FormulaError("formula_unknown_name", name=words[0])
            token, length = _Token("name", known.setdefault(_plain(words[0]), words[0])), len(words[0])
        else:
            raise FormulaError("formula_not_arithmetic", text=text[at : at + 12])
        tokens.append(token)
        at += length
    return tokens


def _commas_in_call(text: str, at: int) -> int:
    """The commas that stand directly inside the brackets around that place."""
    count = 0
    for characters, inward in ((text[at:], "("), (text[:at][::-1], ")")):
        depth = 0
        for sign in map(_SIGN.get, characters):
            if sign in ("(", ")"):
                depth += 1 if sign == inward else -1
            if depth < 0:
                break
            count += sign == "," and depth == 0
    return count


class _Parser:
    """Recursive descent. A power binds tighter than a sign before it, and groups to the right."""

    def __init__(self, tokens: list[_Token]) -> None:
        self.ahead = tokens[::-1]
        self.steps: list[_Token] = []

    def take(self, *kinds: str) -> _Token | None:
        return self.ahead.pop() if self.ahead[-1].kind in kinds else None

    def expect(self, *kinds: str) -> _Token:
        if token := self.take(*kinds):
            return token
        found = self.ahead[-1]
        if (found.kind, *kinds) in (("end", ")"), (")", "end")):
            raise FormulaError("formula_brackets")
        if found.kind == "end":
            raise FormulaError("formula_unfinished")
        raise FormulaError("formula_unexpected", text=found.text)

    def sum(self, depth: int) -> None:
        self.product(depth)
        while sign := self.take("+", "−"):
            self.product(depth)
            self.steps.append(sign)

    def product(self, depth: int) -> None:
        self.power(depth)
        while sign := self.take("×", "÷"):
            self.power(depth)
            self.steps.append(sign)

    def power(self, depth: int) -> None:
        if depth > DEEPEST:
            raise FormulaError("formula_too_deep", most=DEEPEST)
        if sign := self.take("+", "−"):
            self.power(depth + 1)
            self.steps += [_Token("negate", "")] if sign.kind == "−" else []
            return
        self.value(depth)
        if sign := self.take("^"):
            self.power(depth + 1)
            if self.steps[-1].kind == "number" and self.steps[-1].value > HIGHEST_POWER:
                raise FormulaError("formula_power", most=HIGHEST_POWER)
            self.steps.append(sign)

    def value(self, depth: int) -> None:
        token = self.expect("number", "name", "(", "min", "max")
        if token.kind in ("number", "name"):
            self.steps.append(token)
            return
        if token.kind != "(":
            self.expect("(")
        self.sum(depth + 1)
        while token.kind != "(" and self.take(",", ";"):
            self.sum(depth + 1)
            self.steps.append(token)
        self.expect(")")
