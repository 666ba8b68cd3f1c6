"""The order in which a form puts its questions: mode by mode, and within a mode person by person."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from rbm.topics.risk.edits.answering import RATINGS
from rbm.topics.risk.edits.forms import Card

UNASKED = "unasked"  # In place of a term. None is an answer: "I don't know".
# The ratings that each question of confidence is about.
_ABOUT = {"confidence": RATINGS, "probability_confidence": RATINGS[:1], "severity_confidence": RATINGS[1:]}


class Turn(NamedTuple):
    """One question to one person. `mode` is a card's key."""

    mode: str
    who: str
    question: str


class Walk:
    """`said` gives a turn's term, None or `UNASKED`."""

    def __init__(self, cards: Sequence[Card], people: Sequence[str], said: Callable[[Turn], str | None]) -> None:
        self.cards, self.people, self.said = cards, people, said
        self.places = {card.key: place for place, card in enumerate(cards)}

    def card(self, turn: Turn) -> Card:
        return self.cards[self.places[turn.mode]]

    def __contains__(self, turn: Turn) -> bool:
        return turn.mode in self.places and turn.who in self.people and turn.question in self.card(turn).questions

    def answer(self, turn: Turn, term: str | None) -> dict[str, str | None]:
        """By question, what that answer settles: whoever knows nothing is not asked how sure they are."""

        def unknown(question: str) -> bool:
            return (term if question == turn.question else self.said(turn._replace(question=question))) is None

        moot = (q for q in self.card(turn).questions if q in _ABOUT and all(map(unknown, _ABOUT[q])))
        return {turn.question: term, **dict.fromkeys(moot)}

    def _moot(self, turn: Turn) -> bool:
        return turn.question in _ABOUT and all(
            self.said(turn._replace(question=question)) is None for question in _ABOUT[turn.question]
        )

    def _turns(self, start: int, step: int) -> Iterator[Turn]:
        for place in range(start, len(self.cards) if step > 0 else -1, step):
            card = self.cards[place]
            yield from [Turn(card.key, who, question) for who in self.people for question in card.questions][::step]

    def beside(self, turn: Turn | None, step: int) -> Turn | None:
        """The next turn, or with a step of -1 the one before. None is the end, which comes after the last."""
        turns = self._turns(self.places[turn.mode] if turn else len(self.cards) - 1 if step < 0 else 0, step)
        if turn:
            next(other for other in turns if other == turn)
        return next((other for other in turns if not self._moot(other)), None)

    def first_open(self) -> Turn | None:
        return next((turn for turn in self._turns(0, 1) if self.said(turn) == UNASKED and not self._moot(turn)), None)
