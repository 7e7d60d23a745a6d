# The rulebooks' sentences with their blanks filled in, corrected as docs/wordings.md lists.
# Hodoš or Sopron sends; with `reply`, Őriszentpéter or Baumgarten does.

# Hodoš manual 3.5
- number: "1101"
  typed: {time: "18.00"}
  sl: Vlakovni promet ob 18.00 uri nespremenjen.
  hu: A vonatforgalom 18.00 órakor változatlan.
- number: "1102"
  typed: {time: "18.00", extra_train: "45001", extra_from: Hodoš, extra_to: Zalalövő,
          restored_train: "512", restored_from: Ormož, restored_to: Hodoš, light_engine: "1246",
          cancelled_train: "246", cancelled_from: Hodoš, cancelled_to: Őriszentpéter}
  sl: >-
    Vlakovni promet ob 18.00 uri. Vozi vlak št. 45001 od postaje Hodoš do postaje Zalalövő. Vozi
    prej odpovedani vlak št. 512 od postaje Ormož do postaje Hodoš. Vlak št. 1246 je lokomotivski
    vlak. Izostane vlak št. 246 od postaje Hodoš do postaje Őriszentpéter.
  hu: >-
    Vonatforgalom 18.00 órakor: A 45001 sz. vonat Hodoš állomástól Zalalövő állomásig közlekedik.
    Az előtte lemondott 512 sz. vonat Ormož állomástól Hodoš állomásig közlekedik. Az 1246 sz. vonat
    mozdonyvonat. Hodoš és Őriszentpéter között kimarad a 246 sz. vonat.
- number: "1103"
  typed: {extra_train: "5302", extra_from: Hodoš, extra_to: Zalalövő, light_engine: "5302"}
  sl: >-
    Izredno obvestilo o vlakovnem prometu. Vozi vlak št. 5302, od postaje Hodoš do postaje Zalalövő.
    Vlak št. 5302 je lokomotivski vlak.
  hu: >-
    Rendkívüli tájékoztatás a vonatforgalomról. Hodoš állomástól Zalalövő állomásig az 5302 sz.
    vonat közlekedik. Az 5302 sz. vonat mozdonyvonat.
- number: "1103"
  typed: {cancelled_train: "246", cancelled_from: Hodoš, cancelled_to: Zalalövő}
  sl: >-
    Izredno obvestilo o vlakovnem prometu. Izostane vlak št. 246 od postaje Hodoš do postaje
    Zalalövő.
  hu: Rendkívüli tájékoztatás a vonatforgalomról. Hodoš és Zalalövő között kimarad a 246 sz. vonat.

# Hodoš manual 4.2, 11.3 and annex 6
- number: "2101"
  typed: {train: "42020"}
  sl: Ali sprejmete vlak št. 42020?
  hu: Fogadják a 42020 sz. vonatot?
- number: "2101"
  typed: {train: "5302", vehicle: work}
  sl: Ali sprejmete progovno vozilo št. 5302?
  hu: Fogadják az 5302 sz. munkavonatot?
- number: "2102"
  typed: {train: "45001"}
  sl: Ali sprejmete vlak št. 45001 z nepripeto doprego, ki se vrne?
  hu: Fogadja-e a 45001 számú vonatot visszatérő kapcsolatlan tolatómozdonnyal?
- number: "2103"
  typed: {train: "42020", time: "18:46"}
  sl: Ali sprejmete vlak številka 42020 z izredno pošiljko, ki bo odpeljal ob 18 uri 46 min?
  hu: Fogadják-e a rendkívüli küldeményt továbbító 42020 számú vonatot, amely 18.46 órakor indul el?
- number: "2104"
  typed: {train: "42020", sz_permit: 12/16, mav_permit: 340/16}
  sl: Ali sprejmete vlak št. 42020 z izredno pošiljko po znaku SŽ IP 12/16, MÁV IP 340/16?
  hu: Fogadja-e a 42020 számú vonatot, SŽ IP 12/16, MÁV IP 340/16 jelzésű rendkívüli küldeménnyel?
- number: "2201"
  typed: {train: "5302"}
  sl: Vlak št. 5302 sprejmem.
  hu: Az 5302 sz. vonatot fogadom.
- number: "2202"
  typed: {train: "45001"}
  sl: Vlak št. 45001 z nepripeto doprego, ki se vrne, sprejmem.
  hu: Fogadom a 45001 számú vonatot visszatérő kapcsolatlan tolatómozdonnyal.
- number: "2203"
  typed: {train: "42020"}
  sl: Vlak št. 42020 z izredno pošiljko sprejmem.
  hu: A 42020 sz. vonatot rendkívüli küldeménnyel fogadom.
- number: "2204"
  typed: {train: "42020", sz_permit: 12/16, mav_permit: 340/16}
  sl: Vlak št. 42020 z izredno pošiljko po znaku SŽ IP 12/16, MÁV IP 340/16 sprejmem.
  hu: Fogadom a 42020 számú vonatot, SŽ IP 12/16, MÁV IP 340/16 jelzésű rendkívüli küldeménnyel.
- number: "2301"
  typed: {train: "246"}
  sl: Naj čaka vlak št. 246!
  hu: A 246 számú vonat várjon!
- number: "2302"
  typed: {train: "1246"}
  sl: Razveljavljam dovoljenje za vlak št. 1246!
  hu: Érvénytelenítem az engedélyt az 1246 számú vonatra!
- number: "2401"
  typed: {train: "246"}
  sl: Vlak št. 246 odpeljal redno.
  hu: A 246 számú vonat menetrend szerint indult.
- number: "2402"
  typed: {train: "246", time: "1835"}
  sl: Vlak št. 246 odpeljal ob 18.35.
  hu: A 246 számú vonat 18.35-kor indult.
- number: "2402"
  typed: {train: "57", vehicle: work, time: "1835"}
  sl: Progovno vozilo št. 57 odpeljalo ob 18.35.
  hu: Az 57 számú munkavonat 18.35-kor indult.
- number: "2403"
  typed: {train: "246", time: "18.45"}
  sl: Vlak št. 246 bo predvidoma odpeljal s postaje Hodoš ob 18.45.
  hu: A 246 számú vonat várhatóan 18.45-kor indul Hodoš állomásról.
- number: "2405"
  typed: {train: "246", time: "18.35"}
  hu: A 246 számú vonat 18.35-kor haladt át.
- number: "2501"
  typed: {train: "246"}
  sl: Vlak št. 246 tukaj.
  hu: A 246 számú vonat megérkezett.
- number: "2502"
  typed: {train: "246"}
  sl: Vlak št. 246 še ni prispel, proga zasedena.
  hu: A 246 számú vonat még nem érkezett meg, a pálya foglalt.
- number: "2502"
  typed: {train: "57", vehicle: work}
  sl: Progovno vozilo št. 57 še ni prispelo, proga zasedena.
  hu: Az 57 számú munkavonat még nem érkezett meg, a pálya foglalt.

# Hodoš manual 4.5 and 6.2
- number: "3101"
  typed: {train: "57", vehicle: work, time: "18.40", km: "068,900", return_time: "19.05"}
  sl: >-
    Ali sprejmete progovno vozilo štev. 57, ki bo predvidoma odpeljalo s postaje Hodoš ob 18.40 do
    km 68.900 in se bo vrnilo predvidoma ob 19.05?
  hu: >-
    Fogadják-e az 57 számú munkavonatot, amely előreláthatólag Hodoš állomásról 18 óra 40 perckor
    indul és 68.900 km-ig halad és várhatóan 19 óra 05 perckor érkezik vissza?
- number: "3102"
  typed: {train: "246", km: "68.900"}
  sl: Vlak štev. 246, ki vozi do km 68.900 sprejmem.
  hu: A 246 számú vonatot, amely 68.900 km-ig halad, fogadom.
- number: "3201"
  typed: {km: "69.100", from_time: "18.40", to_time: "18.55"}
  sl: >-
    Ali dovolite premik mimo signala »Premikalni mejnik« proti postaji Őriszentpéter do km 69.100
    od 18.40 do 18.55?
  hu: >-
    Engedélyezi-e a „Tolatási határjelző” jelzésen túl történő mozgást az Őriszentpéter állomás felé
    a 69.100 km-ig 18 óra 40 perctől 18 óra 55 percig?
- number: "3202"
  reply: true
  typed: {km: "69.100", from_time: "18.40", to_time: "18.55"}
  sl: >-
    Dovoljujem premik mimo signala »Premikalni mejnik« od 18.40 do 18.55 proti postaji Őriszentpéter
    do km 69.100.
  hu: >-
    Engedélyezem a „Tolatási határjelző” jelzésen túl való mozgást 18 óra 40 perctől 18 óra 55
    percig az Őriszentpéter állomás felé a 69.100 km-ig.
- number: "3203"
  typed: {time: "18.35"}
  sl: Premik mimo signala »Premikalni mejnik« proti postaji Őriszentpéter končan ob 18.35.
  hu: A tolatási határjelzőn túl történő mozgás az Őriszentpéter állomás felé 18 óra 35 perckor véget ért.

# Hodoš manual 7.2
- number: "4101"
  typed: {km_from: "68.500", km_to: "69.100", speed: "50", date: 11.3.2016, time: "18.40"}
  sl: >-
    Dne 11. 3. 2016 ob 18.40 se, zaradi stanja tira med postajama Hodoš in Őriszentpéter od km
    68.500 do km 69.100 vpelje predvidena počasna vožnja 50 km/h in velja do preklica.
  hu: >-
    2016. március 11-én 18.40-kor a vágány állapota miatt Hodoš és Őriszentpéter állomások között a
    68.500 km-től a 69.100 km-ig előre látott 50 km/h sebességű sebességkorlátozás vezetendő be,
    amely annak visszavonásáig érvényes.
- number: "4102"
  typed: {track: "5", km_from: "68.100", km_to: "68.400", speed: "20", date: 2.4.2016,
          time: "18.40", cause: works, foreseen: unplanned}
  sl: >-
    Dne 2. 4. 2016 ob 18.40 se, zaradi vzdrževalnih del na postaji Hodoš na tiru 5 od km 68.100 do
    km 68.400 vpeljuje nepredvidena počasna vožnja 20 km/h in velja do preklica.
  hu: >-
    2016. április 2-án 18.40-kor fenntartási munkák miatt Hodoš állomáson az 5 sz. vágányon a 68.100
    km-től a 68.400 km-ig előre nem látott 20 km/h sebességű sebességkorlátozás vezetendő be, amely
    annak visszavonásáig érvényes.
- number: "4201"
  typed: {km_from: "68.500", km_to: "69.100", speed: "50", date: 1.4.2016, time: "18.40"}
  sl: >-
    Dne 1. 4. 2016 ob 18.40 se med postajama Hodoš in Őriszentpéter od km 68.500 do km 69.100
    preklicuje počasna vožnja 50 km/h in se vpeljuje voznoredna hitrost.
  hu: >-
    2016. április 1-jén 18.40-kor Hodoš és Őriszentpéter állomások között a 68.500 km-től a 69.100
    km-ig érvénytelenítem az 50 km/h sebességű sebességkorlátozást és ismét menetrendi sebesség
    vezetendő be.
- number: "4202"
  typed: {track: "3", km_from: "68.100", km_to: "68.400", speed: "20", date: 11.3.2016, time: "18.40"}
  sl: >-
    Dne 11. 3. 2016 ob 18.40 se na postaji Hodoš na tiru 3 od km 68.100 do km 68.400 preklicuje
    počasna vožnja 20 km/h in se vpeljuje voznoredna hitrost.
  hu: >-
    2016. március 11-én 18.40-kor Hodoš állomáson a 3 sz. vágányon 68.100 km-től a 68.400 km-ig
    érvénytelenítem a 20 km/h sebességű sebességkorlátozást és menetrendi sebesség vezetendő be.

# Hodoš manual 8.3 and 8.4
- number: "5101"
  typed: {order: 512/16, time: "18.30"}
  sl: Pričakovana zapora proge med postajama Hodoš in Őriszentpéter po odredbi št. 512/16 pričeta ob 18.30.
  hu: >-
    Hodoš és Őriszentpéter állomások között az 512/16 sz. rendelkezésen előre látott vágányzár 18
    óra 30 perckor vette kezdetét.
- number: "5102"
  typed: {order: 27/16, time: "18.30"}
  sl: >-
    Pričakovana zapora proge med postajama Hodoš in Őriszentpéter po odredbi št. 27/16 končana ob
    18.30. Proga prosta in za promet sposobna.
  hu: >-
    Hodoš és Őriszentpéter állomások között a 27/16 sz. rendelkezésen előre látott vágányzár 18 óra
    30 perckor véget ért. A vonal szabad és közlekedésre alkalmas.
- number: "5103"
  typed: {order: 27/16, time: "18.30", speed: "40", km_from: 403+24, km_to: 405+10}
  sl: >-
    Pričakovana zapora proge med postajama Hodoš in Őriszentpéter po odredbi št. 27/16 končana ob
    18.30. Proga prosta in za promet sposobna. Počasna vožnja 40 km/h od km 403+24 do km 405+10.
  hu: >-
    Hodoš és Őriszentpéter állomások között a 27/16 sz. rendelkezésen előre látott vágányzár 18 óra
    30 perckor véget ért. A vonal szabad és közlekedésre alkalmas. A 403+24 sz. szelvénytől a 405+10
    sz. szelvényig tartó szakaszon 40 km/h sebességű lassúmenet van.
- number: "5201"
  typed: {time: "18.30"}
  sl: Nepričakovana zapora proge med postajama Hodoš in Őriszentpéter pričeta ob 18.30.
  hu: Hodoš és Őriszentpéter állomások között előre nem látott vágányzár 18 óra 30 perckor vette kezdetét.
- number: "5202"
  typed: {time: "18.30"}
  sl: >-
    Nepričakovana zapora proge med postajama Hodoš in Őriszentpéter končana ob 18.30. Proga prosta
    in za promet sposobna.
  hu: >-
    Hodoš és Őriszentpéter állomások között előre nem látott vágányzár 18 óra 30 perckor véget ért.
    A vonal szabad és közlekedésre alkalmas.
- number: "5203"
  typed: {time: "18.30", speed: "40", km_from: "68.500", km_to: "69.100"}
  sl: >-
    Nepričakovana zapora proge med postajama Hodoš in Őriszentpéter končana ob 18.30. Proga prosta
    in za promet sposobna. Počasna vožnja 40 km/h od km 68.500 do km 69.100.
  hu: >-
    Az előre nem látott vágányzár Hodoš állomás és Őriszentpéter állomás között 18 óra 30 perckor
    befejeződött. A vonal szabad és közlekedésre alkalmas. A 68.500 km-től a 69.100 km-ig tartó
    szakaszon 40 km/h sebességű lassúmenet van.

# Hodoš manual 9.3
- number: "6101"
  typed: {train: "247"}
  sl: >-
    Obvestite vlak številka 247, da na postajo Hodoš od uvoznega ločišča B do ustavitve vlaka uvozi
    z zaletom, s spuščenim odjemnikom toka.
  hu: >-
    Értesítse a 247 számú vonatot, hogy Hodos állomásra a B jelű állomás előtti szakaszolástól
    lendülettel, leeresztett áramszedővel haladhat a megállási helyig.
- number: "6201"
  reply: true
  typed: {train: "247", order: "5"}
  sl: >-
    Vlak 247 o uvozu vlaka na postajo Hodoš z zaletom, s spuščenim odjemnikom toka obveščen s pisno
    odredbo štev. 5.
  hu: >-
    A vonatot a 247 sz. vonat leeresztett áramszedővel, lendületből való behaladásról Hodos
    állomásra az 5 számú írásbeli rendelkezéssel értesítettem.
- number: "6102"
  typed: {train: "246", km: "69.150"}
  sl: >-
    Prosim obvestite vlak številka 246, da iz postaje Hodoš izvozi s spuščenim odjemnikom toka do km
    69.150. Vlak potiska nepripeta doprega.
  hu: >-
    Kérem értesítse a 246 számú vonatot, hogy Hodos állomásról leeresztett áramszedővel járjon ki a
    69.150 km-ig. A vonatot kapcsolatlan tolómozdony tolja.
- number: "6103"
  typed: {train: "246", km: "69.150"}
  sl: >-
    Prosim obvestite vlak številka 246, da iz postaje Hodoš izvozi s spuščenim odjemnikom toka do km
    69.150. Vlak potiska pripeta doprega.
  hu: >-
    Kérem értesítse a 246 számú vonatot, hogy Hodos állomásról leeresztett áramszedővel járjon ki a
    69.150 km-ig. A vonatot kapcsolt tolómozdony tolja.

# ÖBB V3 38
- number: "8101"
  typed: {train: "7712"}
  de: Wird 7712 angenommen?
  hu: Fogadja a 7712 sz. vonatot?
- number: "8102"
  typed: {train: "7712"}
  de: 7712 darf kommen.
  hu: A 7712 sz. vonat jöhet.
- number: "8103"
  typed: {train: "7712", after_train: "7711"}
  de: Wenn 7711 in Sopron, wird 7712 angenommen?
  hu: Ha a 7711 sz. vonat Sopron állomáson, fogadja a 7712 sz. vonatot?
- number: "8104"
  reply: true
  typed: {train: "7712", after_train: "7711"}
  de: Wenn 7711 in Sopron, darf 7712 kommen.
  hu: Ha a 7711 sz. vonat Sopron állomáson, jöhet a 7712 sz. vonat.
- number: "8105"
  typed: {train: "7712"}
  de: Nein, warten!
  hu: Nem, vár!
- number: "8108"
  typed: {train: "7714", after_train: "7712"}
  de: Wenn 7712 in Baumgarten, wird 7714 angenommen?
  hu: Ha a 7712 sz. vonat Baumgarten állomáson, fogadja a 7714 sz. vonatot?
- number: "8109"
  reply: true
  typed: {train: "7714", after_train: "7712"}
  de: Wenn 7712 in Baumgarten, darf 7714 kommen.
  hu: Ha a 7712 sz. vonat Baumgarten állomáson, jöhet a 7714 sz. vonat.
- number: "8201"
  typed: {train: "7712", time: "18:40"}
  de: 7712 voraussichtlich ab Sopron 18:40.
  hu: A 7712 sz. vonat előreláthatólag indul Sopron állomásról 18.40-kor.
- number: "8201"
  typed: {train: "7712", time: "18:40", movement: passes}
  de: 7712 voraussichtlich durch Sopron 18:40.
  hu: A 7712 sz. vonat előreláthatólag halad Sopron állomáson 18.40-kor.
- number: "8202"
  typed: {train: "7712", time: "18:35"}
  de: 7712 ab Sopron 18:35.
  hu: A 7712 sz. vonat elindult Sopron állomásról 18.35-kor.
- number: "8301"
  reply: true
  typed: {train: "7712"}
  de: 7712 hier Baumgarten.
  hu: A 7712 sz. vonat itt Baumgarten.
- number: "8302"
  typed: {train: "7712"}
  de: 7712 in Baumgarten.
  hu: A 7712 sz. vonat Baumgarten állomáson.

# ÖBB V3 86
- number: "8401"
  typed: {track: "1"}
  de: Gleis 1 zwischen Sopron und Baumgarten gesperrt.
  hu: Sopron és Baumgarten között az 1 sz. vágány lezárva.
- number: "8402"
  typed: {track: "1"}
  de: Sperre des Gleises 1 zwischen Sopron und Baumgarten aufgehoben.
  hu: A vágányzár Sopron és Baumgarten között az 1 sz. vágányon lemondva.

# ÖBB V3 37(5) and 48(4)
- number: "8601"
  typed: {train: "47001", from_station: Sopron, to_station: Ebenfurth}
  de: "Einleitung von Sopron: Heute verkehrt von Sopron bis Ebenfurth 47001."
  hu: >-
    Bevezetés Sopron állomástól: Ma közlekedik Sopron állomástól Ebenfurth állomásig a 47001 sz.
    vonat.
- number: "8602"
  typed: {train: "47001", day: tomorrow, from_station: Sopron, to_station: Ebenfurth}
  de: "Absage von Sopron: Morgen unterbleibt von Sopron bis Ebenfurth 47001."
  hu: >-
    Lemondás Sopron állomástól: Holnap elmarad Sopron állomástól Ebenfurth állomásig a 47001 sz.
    vonat.
- number: "8603"
  typed: {train: "47001", timetable: "420", timetable_kind: pattern, time: "19:10"}
  de: 47001 nach Musterfahrplan 420. Abfahrt um 19:10 Uhr.
  hu: A 47001 sz. vonat a 420 sz. mintamenetrend szerint. Indulás 19.10 órakor.
- number: "8604"
  typed: {train: "17712", relief: after, other_train: "7712"}
  de: 17712 ist Nachzug 7712.
  hu: A 17712 sz. vonat a 7712 sz. vonat utóvonata.
- number: "8605"
  typed: {train: "47001", other_train: "55003"}
  de: 47001 mit Fracht des Zuges 55003.
  hu: A 47001 sz. vonat az 55003 sz. vonat elegyével.
- number: "8701"
  typed: {train: "7712", other_train: "7711", station: Baumgarten}
  de: 7712 kreuzt mit 7711 in Baumgarten.
  hu: A 7712 sz. vonat a 7711 sz. vonattal Baumgarten állomáson keresztezik.
- number: "8702"
  typed: {train: "7712", other_train: "47001", station: Baumgarten}
  de: 7712 fährt dem 47001 in Baumgarten vor.
  hu: A 7712 sz. vonat a 47001 sz. vonatot Baumgarten állomáson előzi.

# Orders and driver phrases whose corrections change what the driver is told
- book: orders
  number: b2
  typed: {station: Hodoš, track: "3", km_from: "68.100", km_to: "68.400", speed: "20"}
  sl: >-
    Na postaji Hodoš je na tiru 3 (od km 68.100 do km 68.400) počasna vožnja 20 km/h. Počasna vožnja
    ni označena.
  hu: >-
    Hodoš állomáson a 3 sz. vágányon (a 68.100 km szelvénytől 68.400 szelvényig) a pályarész
    legfeljebb 20 km/h sebességgel bejárandó. A lassúmenet nincs kitűzve.
- book: orders
  number: j
  typed: {km: "68.400"}
  sl: Na postajo Hodoš uvozite od uvoznega ločišča do km 68.400 z zaletom, s spuščenim odjemnikom toka.
  hu: >-
    Hodoš állomásra a bejárati fázishatártól 68.400 km szelvényig, lendületből, leeresztett
    áramszedővel kell közlekedni.
- book: driver
  number: "1.7"
  typed: {train: "42020", carrier: Demo Rail, locomotive: 541-013, wagons: "22", length: "480",
          weight: "1350"}
  sl: >-
    Elementi vlaka za vlak 42020 so naslednji: prevoznik Demo Rail, številka lokomotive 541-013,
    število vagonov 22, dolžina vlaka 480 m, teža 1350 t.
  hu: >-
    A 42020 számú vonat paraméterei: megrendelő vasútvállalat Demo Rail, mozdony száma 541-013,
    kocsik darabszáma 22, 480 méter, 1350 tonna.
- book: driver
  number: "2.9"
  typed: {date: 20.3.2016, from_time: "19.00", to_time: "21.30"}
  sl: Na odseku od postaje Hodoš do državne meje bo tir zaprt dne 20. 3. 2016 med 19.00 uro in 21.30 uro.
  hu: >-
    A vágányon Hodoš állomás és az államhatár között vágányzár lesz 2016. március 20-án 19 óra 00
    perctől 21 óra 30 percig.

# Hodoš manual 9.3 names Hodoš outright, as do the order texts that answer, whoever sends.
- number: "6101"
  reply: true
  typed: {train: "246"}
  sl: >-
    Obvestite vlak številka 246, da na postajo Hodoš od uvoznega ločišča B do ustavitve vlaka uvozi
    z zaletom, s spuščenim odjemnikom toka.
  hu: >-
    Értesítse a 246 számú vonatot, hogy Hodos állomásra a B jelű állomás előtti szakaszolástól
    lendülettel, leeresztett áramszedővel haladhat a megállási helyig.
- number: "6103"
  reply: true
  typed: {train: "512", km: "69.100"}
  sl: >-
    Prosim obvestite vlak številka 512, da iz postaje Hodoš izvozi s spuščenim odjemnikom toka do km
    69.100. Vlak potiska pripeta doprega.
  hu: >-
    Kérem értesítse az 512 számú vonatot, hogy Hodos állomásról leeresztett áramszedővel járjon ki a
    69.100 km-ig. A vonatot kapcsolt tolómozdony tolja.
- book: orders
  number: l
  typed: {km: "69.100", stop_km: "69.150"}
  sl: >-
    Pri izvozu vlaka s postaje Hodoš vozite s spuščenim odjemnikom toka do km 69.100. Vlak potiska
    pripeta dizelska lokomotiva. V km 69.150 ustavite vlak, vožnjo nadaljujte po odpetju dizelske
    lokomotive in opravljenem delnem zavornem preskusu.
  hu: >-
    A vonat Hodoš állomásról való indulásakor leeresztett áramszedővel közlekedjen 69.100 km
    szelvényig. A vonatot kapcsolt tolómozdony tolja. A 69.150 km szelvényben a vonattal meg kell
    állni, a továbbhaladást a tolómozdony lekapcsolása és az egyszerűsített fékpróba elvégzése után
    folytassa.

# V3 51(5). A signal may be named like the Hungarian article, or by a number.
- book: orders
  number: A1
  typed: {signal: A, train: "7712", main_signal: entry}
  de: A untauglich! Vorbeifahrt für 7712 am Einfahrsignal A erlaubt!
  hu: >-
    Az A jelű jelző használhatatlan! Az elhaladás a 7712 sz. vonat részére az A jelű bejárati
    jelzőnél engedélyezett.
- book: orders
  number: A2
  typed: {signal: A, station: Baumgarten}
  de: A untauglich! Beim A in Baumgarten auf Signal „Vorbeifahrt erlaubt“ achten, bei Fehlen anhalten!
  hu: >-
    Az A jelű jelző használhatatlan! Az A jelű jelzőnél Baumgarten szolgálati helyen „Szabad az
    elhaladás” jelzésre figyelni, hiánya esetén megállni!

# V3 93(6) and ZSB 4
- book: orders
  number: A8
  typed: {to_place: Sopron}
  de: Oberleitung abgeschaltet! Stromabnehmer senken. Schieben mit Diesel-Tfz bis Sopron.
  hu: Felsővezeték kikapcsolva! Áramszedőt leengedni. Kitolás dízelmozdonnyal Sopron helyig.
- book: orders
  number: V5
  typed: {crossing: SR2, station: Sopron, km: "84.200"}
  de: EK Nr. SR2 in Sopron in km 84.200 gestört.
  hu: Sopron állomáson 84.200 km-ben az SR2 sz. sorompó használhatatlan.

# Hodoš manual 8.3 with kilometres, as it is printed
- number: "5103"
  typed: {order: 15/26, time: "18.30", speed: "40", km_from: "68.900", km_to: "69.100"}
  sl: >-
    Pričakovana zapora proge med postajama Hodoš in Őriszentpéter po odredbi št. 15/26 končana ob
    18.30. Proga prosta in za promet sposobna. Počasna vožnja 40 km/h od km 68.900 do km 69.100.
  hu: >-
    Hodoš és Őriszentpéter állomások között a 15/26 sz. rendelkezésen előre látott vágányzár 18 óra
    30 perckor véget ért. A vonal szabad és közlekedésre alkalmas. A 68.900 km-től a 69.100 km-ig
    tartó szakaszon 40 km/h sebességű lassúmenet van.
