"""The words that operators type around a value: Slovenian, Hungarian, German, English, Croatian.

Each list is a regular expression's alternatives, in lower case and without accents.
A test holds words.js equal to this.
"""

FROM_WORDS = "od|ab|von|vom|seit|from|since"
UNTIL_WORDS = "do|bis|to|until|till"

NOW_WORDS = "zdaj|sedaj|most|jetzt|now|sada|sad"
AT_WORDS = "ob|um|at|u"
HOUR_WORDS = "h|ura|ure|uri|uro|ora|orakor|ora/perc|uhr|hrs|o'clock|sat|sata|sati"
MINUTE_WORDS = "min|mins|minut|minuta|minute|minuti|minuto|minuten|minutes|p|perc|percet|perccel|'"

ON_WORDS = "dne|am|den|on|dana"
# Yesterday, today, tomorrow and the day after.
DAY_WORDS = (
    "vceraj|tegnap|gestern|yesterday|jucer",
    "danes|ma|heute|today|danas",
    "jutri|holnap|morgen|tomorrow|sutra",
    "pojutrisnjem|holnaputan|ubermorgen|prekosutra",
)
# The first three or more letters of a name will do.
MONTH_WORDS = (
    "januarja|january|janner|jaenner|sijecanj|sijecnja",
    "februarja|february|feber|veljaca|veljace",
    "marec|marca|marcius|marz|maerz|mrz|march|ozujak|ozujka",
    "aprila|aprilis|travanj|travnja",
    "maja|majus|mai|may|svibanj|svibnja",
    "junija|junius|june|lipanj|lipnja",
    "julija|julius|july|srpanj|srpnja",
    "avgusta|augusztus|august|kolovoza",
    "september|septembra|szeptember|rujan|rujna",
    "oktober|oktobra|october|listopada",
    "november|novembra|studeni|studenoga",
    "december|decembra|dezember|prosinac|prosinca",
)
ROMAN_MONTHS = "i|ii|iii|iv|v|vi|vii|viii|ix|x|xi|xii"

# "Train", "number", and the articles.
TRAIN_WORDS = (
    "vl|vlak|vlaka|vlaku|vlakom|st|stev|stevilka|stevilko|"
    "vonat|vonatot|vonatnak|vonattal|vonatra|vonathoz|vonatszam|vsz|sz|szam|szamu|a|az|"
    "zug|zuges|zugnr|zugnummer|znr|nr|nummer|der|den|dem|"
    "train|no|num|number|the|#|№|n°|"
    "voz|br|broj"
)
# As typed, case and accents included: these are categories, though they look like such words.
CATEGORIES_LIKE_WORDS = "A|NO|SZ|Sz|SŽ|Sž|sž"
# Short words that stand before other numbers. They are a category only in capitals.
OTHER_SHORT_WORDS = "km|min|perc|ora|uri|uhr|ma|tir|za|fur|for|in|es|und|and"

KILOMETRE_WORDS = "km|kilometer|kilometra|kilometru|kilometre|kilometar"
BEFORE_POSITION_WORDS = "v|na|pri|a|az|in|im|bei|at|u"
SECTION_WORDS = "sz|szamu|szelv|szelveny|szelvenyszam"

# The spellings of each unit that a number's label may name.
UNITS = (
    "km/h|kmh|km/o|km/ora|km/uro|kph",
    "m|meter|metra|metre|metri|metrov|metern|metres|meters|metara",
    "t|ton|tona|tone|toni|tonna|tonne|tonnen|tonnes|tons",
    MINUTE_WORDS,
    "vagon|vagona|vagoni|vagone|vagonov|kocsi|kocsik|db|wagen|wg|wagon|wagons",
    "os|osi|tengely|tengelyek|achse|achsen|axle|axles|osovina",
)
