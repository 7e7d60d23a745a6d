"""One sentence of a file against one text of ours: what is the same, and what is proposed."""

import re

import pytest

from bcs.catalogue.exchange._printings import PRINTINGS, as_printed
from bcs.catalogue.exchange.aligning import align
from tests.wordings import shipped

FIELDS = {
    row["name"]: row for row in shipped.read(shipped.FIXTURES / "catalogue/fields.yaml")["fields"]
}
GRANT = "sl", "{vehicle: train=Vlak | work=Progovno vozilo} št. {train} sprejmem."
LEFT = "hu", "{A/Az} {train} számú vonat {time}-kor indult."
LATE = "hu", "{A/Az} {train} sz. vonat {minutes} perc késéssel közlekedik."
OFFER = "de", "Wenn {after_train} in {sender}, wird {train} angenommen?"
WAIT = "hu", "Nem, vár!"
SLOW = "sl", "Od km {km_from} do km {km_to} je {foreseen} počasna vožnja {speed} km/h."
LIFTED = "hu", "{date.on} {a/az} {km} {km: km=km-ig | hm=sz. szelvényig} {cause} miatt feloldva."
PERMIT = "sl", "Vlak št. {train} po znaku SŽ IP {sz_permit} sprejmem."
BULLETIN = "sl", "Promet ob {time} uri.[ Vlak št. {light_engine} je lokomotivski vlak.]"


def aligned(ours, theirs):
    language, text = ours
    return align(text, theirs, language, FIELDS, ["Hodoš"])


def marked(alignment, kind):
    return " ".join(text for each, text in alignment.words if each == kind)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (GRANT, "»Vlak št.…….(progovno vozilo) sprejmem.« (priimek prometnika Hodoš)"),
        (GRANT, "VLAK/progovno vozilo št. ___ [številka vlaka] sprejmem! ....... (podpis)"),
        (GRANT, "Vlak št. <št. vlaka> sprejmem {Ime in priimek}"),
        (LEFT, "A(z) …… számú vonat …… ……-kor /óra, perc/ indult. (a fszt. neve)"),
        (LATE, "A … (sz.vonat) … (perc) perc késéssel közlekedik."),
        (OFFER, "Wenn … (Zug) in … (Betriebsstelle) wird .. [Zugnummer] angenommen? (Name)"),
        (
            ("en", "Train {train} left at {time}."),
            "Train ... left at ... (time). (operator's name)",
        ),
        (SLOW, "Od km … do km … je nepredvidena (predvidena) počasna vožnja … km/h"),
        (LIFTED, "…-án, -én a … km-ig … miatt (a vágány állapota, fenntartási munkák,…) feloldva"),
        (PERMIT, "Vlak št. … po znaku SŽIP … / … sprejmem."),
        (PERMIT, "Vlak št. […] po znaku SŽ IP (……) sprejmem."),
    ],
)
def test_labels_signatures_and_ways_of_printing_are_the_same_words(ours, theirs):
    alignment = aligned(ours, theirs)
    assert (alignment.is_same, alignment.text) == (True, ours[1])
    assert marked(alignment, "added") == marked(alignment, "removed") == ""


@pytest.mark.parametrize(
    ("ours", "theirs", "added", "removed"),
    [
        (GRANT, "Vlak št. … sprejmem (največ ena ura zamude).", "(največ ena ura zamude)", ""),
        (GRANT, "Vlak št. … sprejmem [vlak ni cel].", "[vlak ni cel]", ""),
        (GRANT, "Vlak št. … (ne) sprejmem.", "(ne)", ""),
        (GRANT, "Vlak št. … (ura) sprejmem.", "(ura)", ""),
        (GRANT, "Vlak št. … sprejmem. (ime postaje)", ". (ime postaje)", ""),
        (GRANT, "Vlak št. … sprejmem. (brez podpisa)", ". (brez podpisa)", ""),
        (GRANT, "Vlak št. … sprejmem? (Priimek)", "?", ""),
        (GRANT, "Vlak št. … sprejmem ✗", "✗", ""),
        (GRANT, "Vlak št. 246 sprejmem.", "246", "‹Train number›"),
        (GRANT, "Vlak (lokomotiva) št. … sprejmem.", "(lokomotiva)", ""),
        (GRANT, "Progovno vozilo št. … sprejmem.", "Progovno vozilo", "Vlak (Progovno vozilo)"),
        (LEFT, "A … számú vonat …-kor (perc) indult.", "(perc)", ""),
        (LEFT, "A … (Vonatszám?) számú vonat …-kor indult.", "(Vonatszám?)", ""),
        (LEFT, "A … számú vonat (Név) …-kor indult.", "(Név)", ""),
        (LATE, "A … sz. vonat … óra késéssel közlekedik.", "óra", "perc"),
        (LATE, "A … sz. vonat … (óra) perc késéssel közlekedik.", "(óra)", ""),
        (LATE, "A … sz. vonat +… perc késéssel közlekedik.", "+", ""),
        (OFFER, "Wenn … in …, wird … angenommen.", "", "?"),
        (OFFER, "Wenn … in Hodoš, wird … angenommen?", "Hodoš", "‹Sending station›"),
        (WAIT, "Nem vár!", "", ","),
        (SLOW, "Od km … (do km) do km … je predvidena počasna vožnja … km/h.", "(do km)", ""),
        (("de", "Mit 20 km/h bis km 1,5."), "Mit 20 km/h bis km 15.", "15", "1,5"),
    ],
)
def test_anything_else_is_a_difference_and_is_marked(ours, theirs, added, removed):
    alignment = aligned(ours, theirs)
    assert not alignment.is_same
    assert (marked(alignment, "added"), marked(alignment, "removed")) == (added, removed)


@pytest.mark.parametrize(
    ("ours", "theirs", "proposed"),
    [
        (
            GRANT,
            "»Danes vlak št.……(progovno vozilo) rad sprejmem.« (priimek)",
            "Danes {vehicle: train=vlak | work=progovno vozilo} št. {train} rad sprejmem.",
        ),
        (
            LEFT,
            "Az ……számú vonat …… -kor (óra és perc) rendben elindult",
            "{A/Az} {train} számú vonat {time}-kor rendben elindult.",
        ),
        (
            LIFTED,
            "…-án, -én a … km-ig … (a vágány állapota, fenntartási munkák, …) miatt megszűnt.",
            LIFTED[1].replace("feloldva", "megszűnt"),
        ),
        (
            SLOW,
            "Od km…… do km…… je predvidena (nepredvidena) zelo počasna vožnja……km/h.",
            SLOW[1].replace("počasna", "zelo počasna"),
        ),
        (GRANT, "Vlak št. … sprejmem.*", f"{GRANT[1]}*"),
        (
            BULLETIN,
            "Ves promet ob … uri. Vlak št. … je strojni vlak.",
            "Ves promet ob {time} uri.[ Vlak št. {light_engine} je strojni vlak.]",
        ),
    ],
)
def test_their_words_are_put_around_our_fields(ours, theirs, proposed):
    alignment = aligned(ours, theirs)
    assert (alignment.text, alignment.doubts) == (proposed, ())


@pytest.mark.parametrize(
    ("ours", "theirs", "doubt"),
    [
        (SLOW, "Od km … do km … je predvidena počasna vožnja.", "lost_blank"),
        (SLOW, "Do km … od km … je predvidena počasna vožnja … km/h.", "which_blank"),
        (SLOW, "Od km … do km … je predvidena počasna vožnja … mph.", "unit"),
        (SLOW, "Od km … do km … je predvidena počasna vožnja …", "unit"),
        (SLOW, "Od km … do km … je nepredvidena počasna vožnja … km/h.", "options"),
        (OFFER, "Wird … angenommen, wenn … in …?", "which_blank"),
        (LEFT, "A … számú vonat … állomásról indult.", "unit"),
        (LEFT, "A … számú vágányról …-kor indult.", "which_blank"),
        (LEFT, "A … számú vonat …-kor indult (haladt át).", "brackets"),
        (LIFTED, "…-jétől a … km-ig a vágány állapota miatt feloldva.", "unit"),
        (LIFTED, "…-én a …-ig a vágány állapota miatt feloldva.", "unit"),
        (PERMIT, "Vlak št. … po znaku HŽ IP … sprejmem.", "which_blank"),
        (GRANT, "Vlak št. … na tir … sprejmem.", "which_blank"),
        (BULLETIN, "Promet ob … uri. Vlak št. … je lokomotivski vlak. Konec.", "shape"),
    ],
)
def test_where_a_field_could_go_wrong_none_is_placed(ours, theirs, doubt):
    alignment = aligned(ours, theirs)
    assert doubt in alignment.doubts
    assert re.findall(r"\w+|…+|\{", alignment.text) == re.findall(
        r"\w+|……", theirs.replace("…", "……")
    )


def test_each_listed_print_still_differs_from_the_shipped_wording():
    for key, languages in shipped.read(PRINTINGS).items():
        row = shipped.BY_KEY[key]
        printed = as_printed(row)
        assert {code for code in printed if printed[code] != row["text"][code]} == set(languages)
