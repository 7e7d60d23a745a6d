"""A railway's own table: the manual's sentences, with dotted blanks and other numbers."""

import pytest
from django.core.management import CommandError

from bcs.catalogue.drafting import draft_document, unpublished_changes
from bcs.catalogue.editions import current_edition
from bcs.catalogue.exchange.adopting import Adoption, is_own_table
from bcs.catalogue.exchange.files import read_file
from tests.catalogue.editors import change_draft, drafted, in_force
from tests.catalogue.tables import as_csv, as_docx

pytestmark = pytest.mark.any_database

HEADER = ["Št.", "Slovensko", "Magyar"]
MANUAL = {
    "bulletin-unchanged": (
        "»Vlakovni promet ob …… uri nespremenjen.«",
        "»A vonatforgalom … órakor változatlan«",
    ),
    "request": (
        "»Ali sprejmete vlak št.……….. (progovno vozilo)?« (priimek prometnika)",
        "»Fogadják a………. sz. vonatot (munkavonatot)?« (a forgalmi szolgálattevő családi neve)",
    ),
    "grant": (
        "»Vlak št. …......(progovno vozilo) sprejmem.«",
        "»A………. sz. vonatot (munkavonatot) fogadom.«",
    ),
    "revoke": (
        "»Razveljavljam dovoljenje za vlak št. …......(progovno vozilo)!«",
        "»Érvénytelenítem az engedélyt a...... számú vonatra (munkavonat)!",
    ),
    "request-banker": (
        "»Ali sprejmete vlak št.……….. z nepripeto doprego, ki se vrne?«",
        "»Fogadja-e a …….számú vonatot visszatérő kapcsolatlan tolatómozdonnyal?«",
    ),
    "grant-banker": (
        "»Vlak št. ..….. z nepripeto doprego, ki se vrne, sprejmem.«",
        "»Fogadom a ......számú vonatot visszatérő kapcsolatlan tolatómozdonnyal?«",
    ),
    "request-permit": (
        "»Ali sprejmete vlak št. ….. z izredno pošiljko po znaku SŽ IP ….. / …. , MÁV IP ..… / "
        "……?«",
        "»Fogadja-e a .....számú vonatot, SŽIP ….. / …….. , MÁVIP …… / …… jelzésű rendkívüli "
        "küldeménnyel.«",
    ),
    "wait": (
        "»Naj čaka vlak št. ……… (progovno vozilo) !«",
        "»A………. számú vonat (munkavonat) várjon!«",
    ),
    "departed-on-time": (
        "»Vlak št. ….. odpeljal redno.«",
        "»A…….. számú vonat menetrend szerint indult.«",
    ),
    "departed": (
        "»Vlak (progovno vozilo) št. ….... odpeljal ob …...... (ura in minuta).«",
        "»A…….. számú vonat (munkavonat) ………-kor (óra és perc) indult (haladt át).«",
    ),
    "pre-advice": (
        "»Vlak št. ….. (progovno vozilo) bo predvidoma odpeljal s postaje ……..….. (ime postaje)"
        " ob ……… (ura in minuta).«",
        "A…….. számú vonat (munkavonat) várhatóan ………-kor (óra és perc) indul ………. ……… "
        "állomásról.«",
    ),
    "arrived": (
        "»Vlak št. ...... (progovno vozilo) tukaj.«",
        "»A………. számú vonat (munkavonat) megérkezett.«",
    ),
    "not-arrived": (
        "»Vlak št. ……(progovno vozilo) še ni prispel, proga zasedena.«",
        "»A………. számú vonat (munkavonat) még nem érkezett meg, a pálya foglalt.«",
    ),
    "grant-trip": (
        "»Vlak (progovno vozilo) štev. ......, ki vozi do ...... (kilometrsko mesto na progi) "
        "sprejmem.«",
        "»A………. számú vonatot (munkavonatot), amely ..... ig (a pályakilométer feltüntetése) "
        "halad, fogadom. «",
    ),
    "shunting-ended": (
        "»Premik mimo signala »Premikalni mejnik« proti postaji ………. končan ob ………..(ura, "
        "minuta).«",
        "»A tolatási határjelzőn túl történő mozgás a/az ...... állomás felé ...... "
        "óra......perckor véget ért.«",
    ),
    "slow-order-station-lifted": (
        "»Dne ...... ob ...... (ura, minuta) se na postaji ...... na tiru ...... od km ...... "
        "do km ...... preklicuje počasna vožnja ...... km/h in se vpeljuje voznoredna hitrost«",
        "» ...... -én, én ...... -kor (óra, perc) ...... állomáson a ...... sz. vágányon ......"
        " km-től a ...... km-ig érvénytelenítem a ...... km/h sebességű sebességkorlátozást és "
        "menetrendi sebesség vezetendő be«",
    ),
    "planned-closure": (
        "»Pričakovana zapora proge med postajama ………..... in……….……… po odredbi št……… pričeta ob"
        " ……….. (ura in minuta).«",
        "» ......és ...... állomások között a ...... sz. rendelkezésen előre látott vágányzár "
        "...... óra ...... perckor vette kezdetét.«",
    ),
    "planned-closure-ended": (
        "»Pričakovana zapora proge med postajama………..in………..po odredbi št……..končana ob "
        "………..(ura in minuta). Proga prosta in za promet sposobna.«",
        "» ...... és ...... állomások között a ...... sz. rendelkezésen előre látott vágányzár "
        "...... óra ...... perckor véget ért. A vonal szabad és közlekedésre alkalmas.«",
    ),
    "unplanned-closure": (
        "»Nepričakovana zapora proge med postajama………..in………pričeta ob ………..(ura in minuta)«",
        "» ...... és ...... állomások között előre nem látott vágányzár ...... óra ...... "
        "perckor vette kezdetét.«",
    ),
    "unplanned-closure-ended": (
        "»Nepričakovana zapora proge med postajama ……….….. in ……….… končana ob ………..(ura in "
        "minuta). Proga prosta in za promet sposobna.«",
        "» ...... és ...... állomások között előre nem látott vágányzár ...... óra ...... "
        "perckor. A vonal szabad és közlekedésre alkalmas.«",
    ),
}
ROWS = [[str(number), *texts] for number, texts in enumerate(MANUAL.values(), 11)]
NUMBERS = {key: row[0] for key, row in zip(MANUAL, ROWS, strict=True)}
UNKNOWN = ["90", "Sneg [moker] ___ cm pri km ___.", "A ... km-nél ... cm hó."]
NEARLY = ["91", "Vlak št. … je odpeljal točno.", "A … számú vonat menetrend szerint indult."]


def propose(*rows):
    return Adoption(draft_document(), read_file(*as_csv([HEADER, *rows]))).propose()


def test_a_word_table_is_adopted_and_a_train_runs_under_its_numbers(editor, desks):
    assert len(ROWS) >= 20
    page = editor.upload(*as_docx([HEADER, *ROWS, UNKNOWN]), rulebook="hodos")
    undecided = page.submit()
    assert set(undecided.errors) == {"Decide what this row is."}
    choices = {f"row{index}": f"type:{key}" for index, key in enumerate(MANUAL)}
    for name, value in choices.items():  # the right type is each row's first suggestion
        assert page.tree.xpath(f"//input[@name='{name}']/@value")[0] == value
    undecided.submit(**choices).submit().submit("_publish")

    assert {key: in_force(key).number for key in MANUAL} == NUMBERS
    for station, key in [
        ("hodos", "request"),
        ("oriszentpeter", "grant"),
        ("hodos", "departed-on-time"),
    ]:
        desks.send(station, NUMBERS[key], train="246")
    assert desks.state().section == "occupied"
    arrival = desks.send("oriszentpeter", NUMBERS["arrived"], train="246")
    assert arrival.data["text"]["hu"] == "A 246 számú vonat megérkezett."
    assert arrival.data["origin"]["hu"] == "prescribed"
    assert desks.state().section == "free"
    assert "messages-90" not in current_edition().by_key


def test_an_unmatched_row_is_a_notice_that_waits_until_its_blanks_have_fields(editor):
    editor.upload(*as_csv([HEADER, UNKNOWN]), rulebook="hodos").submit().submit()
    row = drafted("messages-90")
    assert (row["awaits_review"], row.get("act"), row.get("fields")) == (True, None, None)
    assert row["text"]["sl"] == "Sneg [[moker]] …… cm pri km ……."
    assert "A dotted blank is left" in editor.edit("messages-90", awaits_review=None).errors[0]
    editor.edit(
        "messages-90",
        "_publish",
        awaits_review=None,
        fields=["length", "km"],
        fields_mode=["", ""],
        text_sl="Sneg {length} cm pri km {km}.",
        text_hu="A {km} km-nél {length} cm hó.",
    )
    assert in_force("messages-90").act == "notice"


def test_the_files_words_are_taken_with_our_fields_in_their_blanks(editor):
    editor.upload(*as_csv([HEADER, NEARLY])).submit(row0="reword").submit()
    row = drafted("departed-on-time")
    assert row["text"]["sl"] == "Vlak št. {train} je odpeljal točno."
    assert (row["number"], row["origin"]["sl"], row["origin"]["hu"]) == (
        "91",
        "edited",
        "prescribed",
    )


def test_the_manual_is_preselected_except_where_it_prints_another_sense(db):
    unsigned = propose(*ROWS)
    signed = propose(*([number, f"{sl} (Priimek)", f"{hu} [Név]"] for number, sl, hu in ROWS[2:]))
    open_rows = {"grant-banker", "request-permit", "departed"}  # "?", no "?", "(haladt át)"
    for proposals, keys in ((unsigned, [*MANUAL]), (signed, [*MANUAL][2:])):
        assert [each.candidates[0].row["key"] for each in proposals] == keys
        assert [each.is_certain for each in proposals] == [key not in open_rows for key in keys]


def test_a_difference_in_one_language_or_one_option_is_never_preselected(editor):
    rows = [
        ["1", "Vlak št. …… ne sprejmem.", "A …… sz. vonatot fogadom."],
        ["2", "Vlak št. …… odpeljal redno.", "A …… számú vonat menetrend szerint indult?"],
        ["3", "Vlak št. …… tukaj (vlak ni cel, čaka se še na zadnjih pet vagonov).", ""],
        ["4", "Naj čaka vlak št. …… (progovno vozilo)!", "A …… számú vonat várjon!"],
    ]
    page = editor.upload(*as_csv([HEADER, *rows]), rulebook="hodos")
    assert not page.tree.xpath("//input[@type='radio'][@checked]")
    marked = [page.texts(f"//tbody/tr[{row}]/td[2]/p[position() < 3]/ins") for row in (1, 2, 3, 4)]
    assert [each[0] for each in marked] == ["ne", "?", rows[2][1][18:-1], "vonat"]
    assert page.text.count("A negation or a question mark differs") == 3
    assert "{" not in " ".join(page.texts("//tbody/tr/td[2]"))


def test_the_rulebooks_misprint_is_recognised_and_marked_until_our_words_are_edited(editor):
    row = ["1", *MANUAL["unplanned-closure-ended"]]
    page = editor.upload(*as_csv([HEADER, row]))
    assert page.tree.xpath("//input[@checked]/@value") == ["type:unplanned-closure-ended"]
    assert page.texts("//tbody//del") == ["véget ért"]
    assert "word for word what the rulebook prints" in page.text
    assert not page.tree.xpath("//input[@value='reword']")

    origins = drafted("unplanned-closure-ended")["origin"]
    change_draft("unplanned-closure-ended", origin=origins | {"hu": "edited"})
    assert not propose(row)[0].is_certain


def test_the_ends_of_a_link_may_be_named_but_not_other_stations(db):
    draft = draft_document()

    def matches(text, book="messages"):
        contents = read_file(*as_csv([HEADER, ["1", text, ""]]))
        [proposal] = Adoption(draft, contents, book, "hodos").propose()
        return [each.row["text"]["sl"] for each in proposal.candidates if each.is_same]

    closure = "Nepričakovana zapora proge med postajama {} in {} pričeta ob …….".format
    assert matches(closure("Őriszentpéter", "Hodoš")) == matches(closure("…", "…")) != []
    assert matches(closure("Hodoš", "Sopron")) == matches(closure("Hodoš", "Hodoš")) == []
    [one_way] = matches(
        "Vozite od postaje Őriszentpéter do postaje Hodoš z največjo hitrostjo … km/h.", "orders"
    )
    assert one_way.startswith("Vozite od postaje {station_b} do")


def test_a_message_is_suggested_if_one_language_agrees(db):
    [proposal] = propose(["1", MANUAL["departed-on-time"][0], "-"])
    assert (proposal.candidates[0].row["key"], proposal.is_certain) == ("departed-on-time", False)


def test_labels_in_braces_are_not_taken_for_fields(db):
    row = ["1", "Vlak št. …… {vlak} sprejmem.", "Nem, vár! {Name}"]
    assert is_own_table(read_file(*as_csv([HEADER, row])))
    assert not is_own_table(read_file(*as_csv([HEADER, ["1", "Vlak št. {train} tukaj.", ""]])))


def test_two_rows_with_the_same_words_are_left_to_the_editor(db):
    proposals = propose(["1", *MANUAL["grant"]], ["2", *MANUAL["grant"]])
    assert [each.is_certain for each in proposals] == [False, False]


def test_a_blank_that_has_moved_gets_no_field_by_guesswork(editor):
    moved = ["5", "Ob …… je vlak št. …… odpeljal.", "A …… számú vonat ……-kor indult."]
    page = editor.upload(*as_csv([HEADER, moved]))
    assert "BCS cannot be sure where our fields go" in page.text
    assert "A dotted blank is left" in page.submit(row0="reword").errors[0]
    assert page.submit(row0="reword", row0_sl="").errors == ["The text is empty."]


def test_a_type_of_ours_moves_aside_for_the_railways_number(editor):
    page = editor.upload(*as_csv([HEADER, ["2301", *MANUAL["request"]]])).submit()
    assert "gives 2301 to another message, so ours becomes 9001" in page.text
    page.submit().submit("_publish")
    assert (in_force("request").number, in_force("wait").number) == ("2301", "9001")


def test_the_command_asks_before_it_adopts_and_takes_only_the_same_words(bcs_catalogue, tmp_path):
    path = tmp_path / "own.csv"
    path.write_bytes(as_csv([HEADER, ["1", *MANUAL["request"]], NEARLY])[1])
    with pytest.raises(CommandError, match="--confirm"):
        bcs_catalogue("import", path, "--publish")
    assert unpublished_changes() == []
    printed = bcs_catalogue("import", path, "--confirm", "--publish")
    assert "91 becomes a notice that awaits review (like our 2401" in printed
    assert "sl: Vlak št. ‹Train number› {+je+} odpeljal [-redno-] {+točno+}." in printed
    assert (in_force("request").number, in_force("departed-on-time").number) == ("1", "2401")
    assert "0 added, 0 changed" in bcs_catalogue("import", path, "--confirm")
