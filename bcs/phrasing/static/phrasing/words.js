// The twin of _words.py, which explains each list.

export const FROM_WORDS = "od|ab|von|vom|seit|from|since";
export const UNTIL_WORDS = "do|bis|to|until|till";
export const NOW_WORDS = "zdaj|sedaj|most|jetzt|now|sada|sad";
export const AT_WORDS = "ob|um|at|u";
export const HOUR_WORDS = "h|ura|ure|uri|uro|ora|orakor|ora/perc|uhr|hrs|o'clock|sat|sata|sati";
export const MINUTE_WORDS =
  "min|mins|minut|minuta|minute|minuti|minuto|minuten|minutes|p|perc|percet|perccel|'";
export const ON_WORDS = "dne|am|den|on|dana";
export const DAY_WORDS = [
  "vceraj|tegnap|gestern|yesterday|jucer",
  "danes|ma|heute|today|danas",
  "jutri|holnap|morgen|tomorrow|sutra",
  "pojutrisnjem|holnaputan|ubermorgen|prekosutra",
];
export const MONTH_WORDS = [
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
];
export const ROMAN_MONTHS = "i|ii|iii|iv|v|vi|vii|viii|ix|x|xi|xii";
export const TRAIN_WORDS =
  "vl|vlak|vlaka|vlaku|vlakom|st|stev|stevilka|stevilko|" +
  "vonat|vonatot|vonatnak|vonattal|vonatra|vonathoz|vonatszam|vsz|sz|szam|szamu|a|az|" +
  "zug|zuges|zugnr|zugnummer|znr|nr|nummer|der|den|dem|" +
  "train|no|num|number|the|#|№|n°|voz|br|broj";
export const CATEGORIES_LIKE_WORDS = "A|NO|SZ|Sz|SŽ|Sž|sž";
export const OTHER_SHORT_WORDS = "km|min|perc|ora|uri|uhr|ma|tir|za|fur|for|in|es|und|and";
export const KILOMETRE_WORDS = "km|kilometer|kilometra|kilometru|kilometre|kilometar";
export const BEFORE_POSITION_WORDS = "v|na|pri|a|az|in|im|bei|at|u";
export const SECTION_WORDS = "sz|szamu|szelv|szelveny|szelvenyszam";
export const UNITS = [
  "km/h|kmh|km/o|km/ora|km/uro|kph",
  "m|meter|metra|metre|metri|metrov|metern|metres|meters|metara",
  "t|ton|tona|tone|toni|tonna|tonne|tonnen|tonnes|tons",
  MINUTE_WORDS,
  "vagon|vagona|vagoni|vagone|vagonov|kocsi|kocsik|db|wagen|wg|wagon|wagons",
  "os|osi|tengely|tengelyek|achse|achsen|axle|axles|osovina",
];
