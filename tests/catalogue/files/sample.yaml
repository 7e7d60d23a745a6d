# Exported as .csv, .xlsx and .docx, then saved again by LibreOffice as resaved.*.
fields:
  - name: train
    type: train
    label: {sl: Številka vlaka, hu: Vonatszám, de: Zugnummer, en: Train number}
  - name: vehicle
    type: choice
    label: {sl: Vrsta vožnje, hu: Menet fajtája, de: Art der Fahrt, en: Kind of movement}
    default: train
    options:
      work: {sl: progovno vozilo, hu: munkavonat, de: Arbeitszug, en: work train}
      train: {sl: vlak, hu: vonat, de: Zug, en: train}
  - {name: minutes, type: number, label: {sl: Minute, hu: Perc}, minimum: 1, maximum: 1440}
types:
  - key: request
    number: "2101"
    group: trains
    rulebooks: [hodos]
    act: request
    fields: [train, vehicle]
    replies: [grant, wait]
    source: H 4.2.1
    text:
      sl: "Ali sprejmete {vehicle: train=vlak | work=progovno vozilo} št. {train}?"
      hu: "Fogadják {a/az} {train} sz. {vehicle: train=vonatot | work=munkavonatot}?"
    origin: {sl: prescribed, hu: prescribed}
  - key: waiting
    number: "1.2"
    book: driver
    fields: [minutes]
    optional: [minutes]
    retired: true
    text:
      sl: "Čakajte pri »Stoj«[ {minutes} min]."
      hu: 'Várjon a "Megállj" jelző előtt[ {minutes} percig]; műszaki ok.'
  - key: formulas
    number: A7
    book: orders
    text: {sl: "=1+1", hu: "-5 fok", de: "'=A1", en: "@home"}
