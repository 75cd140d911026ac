"""The one type of warning: a number could be computed, but needs a second look."""

from typing import Any, Self


class ModelWarning(str):
    """A reason to take a second look at a result. It is a `str`, which reads "place: text".

    Attributes:
        code: The kind of warning, such as "slack-tendon". Unlike the text, it never changes.
        place: The item that it concerns, such as "tendons.cable"; empty for the whole model.
        text: What is doubtful, and what to do about it.
    """

    code: str
    place: str
    text: str

    def __new__(cls, code: str, place: str, text: str) -> Self:
        warning = super().__new__(cls, f"{place}: {text}" if place else text)
        warning.code, warning.place, warning.text = code, place, text
        return warning

    def __reduce__(self) -> tuple[Any, ...]:
        return ModelWarning, (self.code, self.place, self.text)
