"""What a form says about one message. Needs no database."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Self
from uuid import UUID

from bcs.catalogue.composing import Composition
from bcs.network.route import Route
from bcs.phrasing import APPROVED_ORIGINS, Field, FieldType, render

_MOMENT = (Field("day", FieldType.DATE), Field("time", FieldType.TIME))


@dataclass(frozen=True, kw_only=True)
class Slip:
    link: str
    route: Route
    languages: Sequence[str]
    id: UUID
    number: str
    edition: int
    values: Mapping[str, str]
    text: Mapping[str, str]
    origin: Mapping[str, str]
    unspoken: Sequence[Field]
    at: datetime
    operator: str
    serial: str = ""
    is_vouched_for: bool = True  # false for another desk's account of what the sender said
    is_with_a_party: bool = False  # the receiver is then only informed of it

    @classmethod
    def of(
        cls,
        composition: Composition,
        *,
        link: str,
        route: Route,
        languages: Sequence[str],
        id: UUID,
        edition: int,
        at: datetime,
        operator: str,
    ) -> Self:
        phonogram = composition.phonogram
        return cls(
            link=link,
            route=route,
            languages=languages,
            id=id,
            number=phonogram.number,
            edition=edition,
            values=composition.values,
            text=composition.text,
            origin=phonogram.origin,
            unspoken=[field for field in phonogram.fields if not field.spoken],
            at=at,
            operator=operator,
            is_with_a_party="direction" in phonogram.meaning,
        )

    @property
    def local_time(self) -> datetime:
        return self.at.astimezone(self.route.zone)

    @property
    def file_stem(self) -> str:
        number = re.sub(r"[^\w.]", "_", self.number, flags=re.ASCII)
        return "-".join(filter(None, [self.route.sender_slug, self.serial, number]))

    def wording(self, language: str) -> str:
        """The sentence, and under it any value that the sentence does not say."""
        if language not in self.text:  # a language that the link has gained since
            language = "en" if "en" in self.text else next(iter(self.text))
        mark = "" if self.origin.get(language) in APPROVED_ORIGINS else "\xa0†"
        lines = [self.text[language] + mark]
        for field in self.unspoken:
            if field.name in self.values:
                value = self._render(f"{{{field.name}}}", language, [field], self.values)
                lines.append(f"({field.label.get(language, field.name)}: {value})")
        return "\n".join(lines)

    def moment(self) -> tuple[str, str]:
        """The date and the time, as the link's official language writes them."""
        values = {"day": self.local_time.date().isoformat(), "time": self.local_time.isoformat()}
        language = self.languages[0]
        return (
            self._render("{day}", language, _MOMENT, values),
            self._render("{time}", language, _MOMENT, values),
        )

    def _render(
        self, text: str, language: str, fields: Sequence[Field], values: Mapping[str, str]
    ) -> str:
        return render(text, language, fields, values, {}, self.route.zone)
