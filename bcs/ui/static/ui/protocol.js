// Made by `make schemas` from the server's types. Do not edit.

export const APPROVED_ORIGINS = ["prescribed", "approved"];

/**
 * A key of one kind can be read from any entry, and is undefined in the other kinds.
 * @template Each
 * @template {PropertyKey} [Key=Each extends unknown ? keyof Each : never]
 * @typedef {Each extends unknown
 *   ? Each & {[Other in Exclude<Key, keyof Each>]?: undefined} : never} Padded
 */

/**
 * @typedef {EntryColumns & {
 *   kind: "acknowledgement",
 * }} AcknowledgementEntry
 */

/**
 * @typedef {{
 *   departs: string | null,
 *   from: string,
 *   train: string,
 * }} AffectedTrain
 */

/**
 * @typedef {{
 *   at: string,
 *   name: string,
 *   seq: number,
 *   station: string,
 * }} AnsweredRequest
 */

/**
 * @typedef {"open" | "in_force" | "settled" | "memory"} Bearing
 */

/**
 * @typedef {{
 *   edition: number,
 *   grammar: Record<string, Grammar>,
 *   types: Array<Phonogram>,
 * }} Catalogue
 */

/**
 * @typedef {{
 *   editions: Array<EditionPrint>,
 *   format: 1,
 *   journals: Array<JournalEnd>,
 *   made_at: string,
 *   made_by: string,
 *   public_key: string,
 *   signature: string,
 * }} Checkpoint
 */

/**
 * @typedef {{
 *   fields?: Record<string, string>,
 *   id: string,
 *   type: string,
 * }} ComposedMessage
 */

/**
 * @typedef {{
 *   seen: number,
 * }} Confirmation
 */

/**
 * @typedef {EntryColumns & {
 *   kind: "confirmation",
 *   seen: number,
 * }} ConfirmationEntry
 */

/**
 * @typedef {{
 *   code: string,
 *   params: Record<string, string>,
 * }} Conflict
 */

/**
 * @typedef {{
 *   about: number,
 *   first: string,
 *   orders_owed: Array<string>,
 *   second: string,
 * }} Crossing
 */

/**
 * @typedef {{
 *   day?: string | null,
 * }} Day
 */

/**
 * @typedef {EntryColumns & {
 *   kind: "delivery",
 * }} DeliveryEntry
 */

/**
 * @typedef {"to" | "from"} Direction
 */

/**
 * @typedef {{
 *   discarded: boolean,
 * }} Discarded
 */

/**
 * @typedef {{
 *   name: string,
 *   sha256: string,
 *   size: number,
 * }} DocumentData
 */

/**
 * @typedef {{
 *   connected: boolean,
 *   operator: string,
 *   simulated: boolean,
 *   since: string,
 * }} Duty
 */

/**
 * @typedef {EntryColumns & {
 *   change: "taken" | "left",
 *   kind: "duty",
 *   relieved?: string,
 *   seen?: number,
 *   withdrawn?: boolean,
 * }} DutyEntry
 */

/**
 * @typedef {{
 *   digest: string,
 *   number: number,
 *   publication?: Publication | null,
 * }} EditionPrint
 */

/**
 * @typedef {{
 *   entries: Array<Entry>,
 * }} Entries
 */

/**
 * @typedef {Padded<EntryOfItsKind>} Entry
 */

/**
 * @typedef {{
 *   about: number | null,
 *   at: string,
 *   from: string,
 *   happened_at: string,
 *   hash: string,
 *   id: string,
 *   kind: string,
 *   link_then?: Link,
 *   operator: string,
 *   seq: number,
 *   summary?: string,
 *   to: string,
 *   type?: string,
 * }} EntryColumns
 */

/**
 * @typedef {AcknowledgementEntry
 *   | ConfirmationEntry
 *   | DeliveryEntry
 *   | DutyEntry
 *   | FormFilledEntry
 *   | FormMadeEntry
 *   | FormSettledEntry
 *   | LinkChangedEntry
 *   | MailEntry
 *   | Message
 *   | OrderCancelledEntry
 *   | OrderDictatedEntry
 *   | OrderHandedOverEntry
 *   | OrderIssuedEntry
 *   | OutageEntry
 *   | PartyMailEntry
 *   | PhraseUsedEntry
 *   | ProposalAnswerEntry
 *   | ProposalEntry} EntryOfItsKind
 */

/**
 * @typedef {{
 *   code: string,
 *   detail: string,
 *   fields?: Record<string, string>,
 *   instead?: Instead | null,
 *   may_insist?: boolean,
 * }} Error
 */

/**
 * @typedef {{
 *   default?: string,
 *   label?: Record<string, string>,
 *   maximum?: number,
 *   minimum?: number,
 *   name: string,
 *   optional?: boolean,
 *   options?: Record<string, Record<string, string>>,
 *   spoken?: boolean,
 *   type: string,
 * }} Field
 */

/**
 * @typedef {{
 *   about: number | null,
 *   act: string,
 *   code: string,
 *   direction?: Direction,
 *   effect: string,
 *   fields: Record<string, string>,
 *   key: string,
 *   reason: string,
 *   role: Role | null,
 *   routine: boolean,
 *   text: Record<string, string> | null,
 *   type: string,
 * }} Forbidden
 */

/**
 * @typedef {EntryColumns & {
 *   book: string,
 *   edition: number,
 *   fields: Record<string, string>,
 *   key: string,
 *   kind: "form_filled",
 *   labels?: Record<string, Record<string, string>>,
 *   number: string,
 *   origin: Record<string, string>,
 *   source: string,
 *   text: Record<string, string>,
 *   train: string,
 *   typed: TypedPhrase,
 *   variant: string,
 * }} FormFilledEntry
 */

/**
 * @typedef {EntryColumns & {
 *   fields: Record<string, string>,
 *   form: string,
 *   kind: "form_made",
 *   origin: Record<string, string>,
 *   text: Record<string, string>,
 * }} FormMadeEntry
 */

/**
 * @typedef {EntryColumns & {
 *   discarded: boolean,
 *   form: string,
 *   kind: "form_settled",
 * }} FormSettledEntry
 */

/**
 * @typedef {{
 *   copies: Array<Record<string, string>>,
 *   labels: Record<string, Record<string, string>>,
 *   name: Record<string, string>,
 *   prescribed: boolean,
 *   slug: string,
 *   source: string,
 * }} FrozenForm
 */

/**
 * @typedef {{
 *   fields: Record<string, string>,
 *   key: string,
 *   number: string,
 *   origin: Record<string, string>,
 *   text: Record<string, string>,
 *   variant: string,
 * }} FrozenText
 */

/**
 * @typedef {{
 *   date: string,
 *   date_on: string,
 *   day_suffixes: Array<string>,
 *   decimal_mark: string,
 *   digits: Array<string>,
 *   locale: string,
 *   months: Array<string>,
 *   time: string,
 * }} Grammar
 */

/**
 * @typedef {"danger" | "closed" | "unconfirmed" | "occupied" | "shunting" | "revoked" | "held" | "granted" | "no_trains" | "free"} Headline
 */

/**
 * @typedef {{
 *   about: number,
 *   code: string,
 *   detail: string,
 * }} Hold
 */

/**
 * @typedef {{
 *   plausible_from: string,
 *   seq: number,
 *   since: string,
 *   train: string,
 * }} InSection
 */

/**
 * @typedef {{
 *   fields: Record<string, string>,
 *   type: string,
 * }} Instead
 */

/**
 * @typedef {{
 *   hash: string,
 *   link: string,
 *   seq: number,
 * }} JournalEnd
 */

/**
 * @typedef {{
 *   end_names?: Record<string, string>,
 *   languages: Array<string>,
 *   link: string,
 *   nearby: Array<string>,
 *   rulebook: string,
 *   stations: Array<Station>,
 *   zone: string,
 * }} Link
 */

/**
 * @typedef {EntryColumns & {
 *   after: LinkDescription,
 *   before: LinkDescription,
 *   kind: "link_changed",
 * }} LinkChangedEntry
 */

/**
 * @typedef {{
 *   languages: Array<string>,
 *   nearby: string,
 *   rulebook: RulebookDescription,
 *   settings: Record<string, boolean | number | string | Array<number> | Array<string> | Record<string, Array<number | string> | string | Record<string, number | Array<string>>> | null>,
 *   slug: string,
 *   station_a: StationDescription,
 *   station_b: StationDescription,
 *   zone: string,
 * }} LinkDescription
 */

/**
 * @typedef {{
 *   closed: boolean,
 *   duty: Record<string, Duty | null>,
 *   edition: number,
 *   emergencies_elsewhere: Array<MessageElsewhere>,
 *   end_names?: Record<string, string>,
 *   forbidden: Array<Forbidden>,
 *   headline: Headline | null,
 *   holds: Array<Hold>,
 *   holds_desk: boolean,
 *   in_section: Array<InSection>,
 *   languages: Array<string>,
 *   line: State,
 *   link: string,
 *   nearby: Array<string>,
 *   now: string,
 *   offers: Array<Offer>,
 *   open: Array<OpenEntry>,
 *   passing?: Passing,
 *   plan?: Plan,
 *   reminders: Array<Reminder>,
 *   rulebook: string,
 *   section: "free" | "granted" | "occupied" | "shunting" | null,
 *   seq: number,
 *   seqs_elsewhere: Record<string, number>,
 *   station: string | null,
 *   stations: Array<Station>,
 *   waiting: Array<WaitingMessage>,
 *   waiting_elsewhere: Record<string, "message" | "emergency">,
 *   zone: string,
 * }} LinkState
 */

/**
 * @typedef {{
 *   links: Array<LinkState>,
 * }} Links
 */

/**
 * @typedef {EntryColumns & {
 *   address: string,
 *   cause?: "no_answer" | "certificate",
 *   kind: "mail",
 *   message: string,
 *   message_type: string,
 *   outcome: "sent" | "refused" | "timeout" | "failed" | "unknown",
 *   reply?: string,
 *   serial: string,
 *   signed: boolean,
 * }} MailEntry
 */

/**
 * @typedef {EntryColumns & {
 *   about: number | null,
 *   acknowledges?: boolean,
 *   act: string,
 *   at: string,
 *   carried_from?: string,
 *   channel?: string,
 *   conflict?: Conflict,
 *   conflict_detail?: string,
 *   direction?: Direction,
 *   edition: number,
 *   effect?: string,
 *   fields: Record<string, string>,
 *   from: string,
 *   happened_at: string,
 *   hash: string,
 *   id: string,
 *   irregular?: string,
 *   key: string,
 *   kind: "message",
 *   marks?: Array<string>,
 *   operator: string,
 *   origin: Record<string, string>,
 *   relayed?: boolean,
 *   rules?: number,
 *   seq: number,
 *   signed_by: string,
 *   text: Record<string, string>,
 *   to: string,
 *   type: string,
 *   typed: Record<string, string>,
 *   unspoken: Array<string>,
 *   variant: string,
 * }} Message
 */

/**
 * @typedef {{
 *   about: number | null,
 *   acknowledges?: boolean,
 *   act: string,
 *   at: string,
 *   carried_from?: string,
 *   channel?: string,
 *   conflict?: Conflict,
 *   conflict_detail?: string,
 *   direction?: Direction,
 *   edition: number,
 *   effect?: string,
 *   fields: Record<string, string>,
 *   from: string,
 *   happened_at: string,
 *   hash: string,
 *   id: string,
 *   irregular?: string,
 *   key: string,
 *   kind: "message",
 *   link: string,
 *   marks?: Array<string>,
 *   operator: string,
 *   origin: Record<string, string>,
 *   relayed?: boolean,
 *   rules?: number,
 *   seq: number,
 *   signed_by: string,
 *   text: Record<string, string>,
 *   to: string,
 *   type: string,
 *   typed: Record<string, string>,
 *   unspoken: Array<string>,
 *   variant: string,
 * }} MessageElsewhere
 */

/**
 * @typedef {{
 *   about?: number | null,
 *   edition?: number | null,
 *   fields?: Record<string, string>,
 *   id: string,
 *   irregular?: string | null,
 *   type: string,
 * }} NewMessage
 */

/**
 * @typedef {{
 *   book: "driver" | "passengers" | "forms",
 *   edition?: number | null,
 *   fields?: Record<string, string>,
 *   id: string,
 *   train?: string,
 *   type: string,
 * }} NewPhrase
 */

/**
 * @typedef {{
 *   code: string,
 *   detail: string,
 *   fields?: Record<string, string>,
 *   instead?: Instead | null,
 *   may_insist?: boolean,
 *   pages?: Array<ScannedPage>,
 *   unread_pages?: Array<number>,
 * }} NoForm
 */

/**
 * @typedef {{
 *   about: number | null,
 *   act: string,
 *   direction?: Direction,
 *   effect: string,
 *   fields: Record<string, string>,
 *   key: string,
 *   role: Role | null,
 *   routine: boolean,
 *   text: Record<string, string> | null,
 *   type: string,
 * }} Offer
 */

/**
 * @typedef {Entry & {
 *   about: number | null,
 *   at: string,
 *   bearing: Bearing,
 *   begins_at: string | null,
 *   from: string,
 *   happened_at: string,
 *   hash: string,
 *   hazard: boolean,
 *   id: string,
 *   kind: string,
 *   link_then?: Link,
 *   operator: string,
 *   phone?: string,
 *   seq: number,
 *   summary?: string,
 *   to: string,
 *   type?: string,
 * }} OpenEntry
 */

/**
 * @typedef {EntryColumns & {
 *   block: number,
 *   kind: "order_cancelled",
 *   order: number,
 *   origin: Record<string, string>,
 *   reason: string,
 *   reopens_request?: boolean,
 *   text: Record<string, string>,
 *   train: string,
 * }} OrderCancelledEntry
 */

/**
 * @typedef {EntryColumns & {
 *   block: number,
 *   driver: string,
 *   kind: "order_dictated",
 *   order: number,
 *   origin: Record<string, string>,
 *   read_back?: boolean,
 *   text: Record<string, string>,
 *   time: string,
 *   train: string,
 * }} OrderDictatedEntry
 */

/**
 * @typedef {EntryColumns & {
 *   block: number,
 *   driver: string,
 *   kind: "order_handed_over",
 *   order: number,
 *   origin: Record<string, string>,
 *   read_back?: boolean,
 *   text: Record<string, string>,
 *   time: string,
 *   train: string,
 * }} OrderHandedOverEntry
 */

/**
 * @typedef {EntryColumns & {
 *   block: number,
 *   date: string,
 *   edition: number,
 *   form: FrozenForm,
 *   items: Array<FrozenText>,
 *   kind: "order_issued",
 *   languages: Array<string>,
 *   order: number,
 *   origin: Record<string, string>,
 *   requests: Array<AnsweredRequest>,
 *   station: string,
 *   text: Record<string, string>,
 *   train: string,
 * }} OrderIssuedEntry
 */

/**
 * @typedef {EntryColumns & {
 *   kind: "outage",
 * }} OutageEntry
 */

/**
 * @typedef {{
 *   entry: Entry | null,
 * }} Outcome
 */

/**
 * @typedef {{
 *   after?: number,
 *   limit?: number,
 * }} Page
 */

/**
 * @typedef {{
 *   code: string,
 *   detail: string,
 * }} PageProblem
 */

/**
 * @typedef {{
 *   after?: number,
 * }} Part
 */

/**
 * @typedef {EntryColumns & {
 *   body: string,
 *   cause?: "no_answer" | "certificate",
 *   documents: Array<DocumentData>,
 *   domain: string,
 *   downloaded: boolean,
 *   kind: "party_mail",
 *   outcome: "sent" | "refused" | "timeout" | "failed" | "unknown",
 *   reply?: string,
 *   subject: string,
 * }} PartyMailEntry
 */

/**
 * @typedef {{
 *   controller: string,
 *   ends: Record<string, string>,
 *   notes: Array<string>,
 *   places: Array<Place>,
 *   sections: Array<Section>,
 *   trains: Array<Train>,
 * }} Passing
 */

/**
 * @typedef {{
 *   act: string,
 *   book: string,
 *   direction?: Direction,
 *   effect: string,
 *   fields: Array<Field>,
 *   group: string,
 *   key: string,
 *   number: string,
 *   origin: Record<string, string>,
 *   replies: Array<string>,
 *   retired: boolean,
 *   role: Role,
 *   rulebooks: Array<string>,
 *   search: Record<string, string>,
 *   source: string,
 *   text: Record<string, string>,
 *   title: Record<string, string>,
 *   variant: string,
 * }} Phonogram
 */

/**
 * @typedef {EntryColumns & {
 *   book: string,
 *   edition: number,
 *   fields: Record<string, string>,
 *   key: string,
 *   kind: "phrase_used",
 *   labels?: Record<string, Record<string, string>>,
 *   number: string,
 *   origin: Record<string, string>,
 *   source: string,
 *   text: Record<string, string>,
 *   train: string,
 *   typed: TypedPhrase,
 *   variant: string,
 * }} PhraseUsedEntry
 */

/**
 * @typedef {{
 *   crossings: Array<Crossing>,
 *   headline: Headline,
 *   keys_released_for: Array<string>,
 *   name: string,
 *   tracks: number,
 * }} Place
 */

/**
 * @typedef {{
 *   coming: Array<PlanRestriction>,
 *   missed: Array<PlannedTrain>,
 *   numbers: Record<string, string> | null,
 *   stopping: Array<PlanRestriction>,
 *   train_data: Array<TrainData>,
 *   trains: Array<PlannedTrain>,
 *   unavailable?: string,
 * }} Plan
 */

/**
 * @typedef {{
 *   about: number | null,
 *   code: string,
 *   detail: string,
 * }} PlanHold
 */

/**
 * @typedef {{
 *   begins: string,
 *   call_off?: Offer,
 *   detail: string,
 *   ends: string | null,
 *   kind: "closure" | "slow_order" | "danger",
 *   seq: number,
 *   station: string,
 *   trains: Array<AffectedTrain>,
 * }} PlanRestriction
 */

/**
 * @typedef {{
 *   arrives: string | null,
 *   delay: number | null,
 *   departs: string | null,
 *   expected: string | null,
 *   from: string,
 *   hold: PlanHold | null,
 *   is_due: boolean,
 *   is_extra: boolean,
 *   kind: "passenger" | "freight" | "other" | "",
 *   notes: Array<string>,
 *   overdue_minutes: number | null,
 *   request: Offer | null,
 *   status: "planned" | "requested" | "granted" | "running" | "stabled" | "overdue" | "missed" | "cancelled",
 *   train: string,
 * }} PlannedTrain
 */

/**
 * @typedef {{
 *   lift_restrictions?: boolean,
 *   origin?: string,
 *   reason: string,
 *   train?: string,
 *   whereabouts?: Array<Whereabouts>,
 * }} Proposal
 */

/**
 * @typedef {{
 *   confirmed: boolean,
 * }} ProposalAnswer
 */

/**
 * @typedef {EntryColumns & {
 *   confirmed: boolean,
 *   kind: "proposal_answer",
 *   rules?: number,
 * }} ProposalAnswerEntry
 */

/**
 * @typedef {EntryColumns & {
 *   kind: "proposal",
 *   lift_restrictions: boolean,
 *   origin: string,
 *   reason: string,
 *   train: string,
 *   whereabouts?: Array<WhereaboutsData>,
 * }} ProposalEntry
 */

/**
 * @typedef {{
 *   approvals: Array<Record<string, string>>,
 *   authors_digest: string,
 *   effective_at: string,
 *   note: string,
 *   published_at: string,
 *   published_by: string,
 * }} Publication
 */

/**
 * @typedef {{
 *   must_approve: boolean,
 *   name: string,
 *   slug: string,
 * }} RailwayDescription
 */

/**
 * @typedef {{
 *   channel: "fax" | "email" | "phone",
 *   edition?: number | null,
 *   fields?: Record<string, string>,
 *   from: string,
 *   happened_at: string,
 *   id: string,
 *   signed_by?: string,
 *   type: string,
 * }} Recording
 */

/**
 * @typedef {{
 *   about: number | null,
 *   code: string,
 *   detail: string,
 *   offer?: Offer,
 *   since: string,
 * }} Reminder
 */

/**
 * @typedef {"asks" | "allows" | "takes_back" | "enters" | "clears" | "finds" | "follows" | "begins" | "ends" | "informs"} Role
 */

/**
 * @typedef {{
 *   citations: Record<string, string>,
 *   name: string,
 *   settings: Record<string, boolean | number | string | Array<number> | Array<string> | Record<string, Array<number | string> | string | Record<string, number | Array<string>>> | null>,
 *   slug: string,
 * }} RulebookDescription
 */

/**
 * @typedef {{
 *   catalogue: Catalogue,
 *   countersigned: boolean,
 *   edition: number,
 *   fields: Record<string, string>,
 *   from: string,
 *   happened_at: string,
 *   id: string,
 *   page: number,
 *   signature: "valid" | "absent" | "broken" | "unknown_key",
 *   signed_by: string,
 *   type: string,
 * }} ScannedForm
 */

/**
 * @typedef {{
 *   forms: Array<ScannedForm>,
 *   pages: Array<ScannedPage>,
 *   unread_pages: Array<number>,
 * }} ScannedForms
 */

/**
 * @typedef {{
 *   file: string,
 *   last_page: number,
 *   mail_text: string,
 *   page: number,
 *   picture: string | null,
 *   problems: Array<PageProblem>,
 * }} ScannedPage
 */

/**
 * @typedef {{
 *   end: string,
 *   headline: Headline,
 *   name: string,
 * }} Section
 */

/**
 * @typedef {{
 *   authorities?: Array<StateAuthority>,
 *   block_failure: StateItem | null,
 *   calls?: Array<StateCall>,
 *   check_ins?: Array<StateCheckIn>,
 *   closures: Array<StateItem>,
 *   correction: StateCorrection | null,
 *   crossing_orders?: Array<StateItem>,
 *   crossings?: Array<StateCrossing>,
 *   dangers?: Array<StateItem>,
 *   expected_departures: Array<StateItem>,
 *   failed_crossings?: Array<StateItem>,
 *   faults?: Array<StateItem>,
 *   forms?: Array<StateItem>,
 *   gangs: Array<StateItem>,
 *   incomplete?: Array<StateItem>,
 *   key_releases?: Array<StateItem>,
 *   keys_checked?: Array<StateItem>,
 *   last_arrivals: Array<StateItem>,
 *   last_bulletins: Array<StateItem>,
 *   last_cleared?: StateMovement | null,
 *   movements: Array<StateMovement>,
 *   orders_delivered?: Array<StateDeliveredOrder>,
 *   orders_requested: Array<StateItem>,
 *   permissions: Array<StatePermission>,
 *   power_off: Array<StateItem>,
 *   pre_advices: Array<StatePreAdvice>,
 *   ready_trains?: Array<StateItem>,
 *   renumberings?: Array<StateItem>,
 *   requests: Array<StateRequest>,
 *   service_breaks: Array<StateItem>,
 *   shunting: Array<StateShunting>,
 *   shunting_requests: Array<StateRequest>,
 *   single_voltage: Array<StateItem>,
 *   slow_orders: Array<StateItem>,
 *   standing?: Array<StateItem>,
 *   stays?: Array<StateStay>,
 *   unconfirmed: StateDoubt | null,
 *   work_permits?: Array<StateItem>,
 * }} State
 */

/**
 * @typedef {{
 *   act: string,
 *   affirmed_at?: string | null,
 *   at_signal: boolean,
 *   former_trains?: Array<string>,
 *   has_left: boolean,
 *   limit: string,
 *   moved_at: string,
 *   reported_by?: string,
 *   section: string,
 *   seq: number,
 *   since: string,
 *   station: string,
 *   towards: string,
 *   train: string,
 *   unread: number | null,
 *   values: Record<string, string>,
 *   variant: string,
 *   withdrawal: number | null,
 * }} StateAuthority
 */

/**
 * @typedef {{
 *   act: string,
 *   affirmed_at?: string | null,
 *   conflict: string,
 *   former_trains?: Array<string>,
 *   marks: Array<string>,
 *   misheard: boolean,
 *   reported_by?: string,
 *   seq: number,
 *   since: string,
 *   station: string,
 *   train: string,
 *   values: Record<string, string>,
 *   variant: string,
 * }} StateCall
 */

/**
 * @typedef {{
 *   act: string,
 *   affirmed_at?: string | null,
 *   answered: boolean,
 *   former_trains?: Array<string>,
 *   reported_by?: string,
 *   seq: number,
 *   since: string,
 *   station: string,
 *   train: string,
 *   values: Record<string, string>,
 *   variant: string,
 * }} StateCheckIn
 */

/**
 * @typedef {{
 *   act: string,
 *   affirmed_at?: string | null,
 *   former_trains?: Array<string>,
 *   lift_restrictions: boolean,
 *   origin: string,
 *   outdated: boolean,
 *   reported_by?: string,
 *   seq: number,
 *   since: string,
 *   station: string,
 *   train: string,
 *   values: Record<string, string>,
 *   variant: string,
 *   whereabouts?: Array<Record<string, string>>,
 * }} StateCorrection
 */

/**
 * @typedef {{
 *   act: string,
 *   affirmed_at?: string | null,
 *   former_trains?: Array<string>,
 *   reported_by?: string,
 *   seq: number,
 *   since: string,
 *   station: string,
 *   train: string,
 *   values: Record<string, string>,
 *   variant: string,
 * }} StateCrossing
 */

/**
 * @typedef {{
 *   act: string,
 *   affirmed_at?: string | null,
 *   delivered_at: string,
 *   deliverer: string,
 *   former_trains?: Array<string>,
 *   order: string,
 *   reported_by?: string,
 *   seq: number,
 *   since: string,
 *   station: string,
 *   train: string,
 *   values: Record<string, string>,
 *   variant: string,
 * }} StateDeliveredOrder
 */

/**
 * @typedef {{
 *   act: string,
 *   affirmed_at?: string | null,
 *   former_trains?: Array<string>,
 *   reported_by?: string,
 *   seq: number,
 *   since: string,
 *   station: string,
 *   train: string,
 *   values: Record<string, string>,
 *   variant: string,
 *   waiting_for: Array<string>,
 * }} StateDoubt
 */

/**
 * @typedef {{
 *   act: string,
 *   affirmed_at?: string | null,
 *   former_trains?: Array<string>,
 *   reported_by?: string,
 *   seq: number,
 *   since: string,
 *   station: string,
 *   train: string,
 *   values: Record<string, string>,
 *   variant: string,
 * }} StateItem
 */

/**
 * @typedef {{
 *   act: string,
 *   affirmed_at?: string | null,
 *   arrival: number | null,
 *   banker: boolean,
 *   departed_at: string,
 *   destination: string,
 *   either_way?: boolean,
 *   former_trains?: Array<string>,
 *   found?: boolean,
 *   granted_at?: string | null,
 *   irregular: boolean,
 *   needs_arrival_report: boolean,
 *   past_border: boolean,
 *   reported_by?: string,
 *   seq: number,
 *   since: string,
 *   station: string,
 *   train: string,
 *   trip: boolean,
 *   values: Record<string, string>,
 *   variant: string,
 * }} StateMovement
 */

/**
 * @typedef {{
 *   act: string,
 *   affirmed_at?: string | null,
 *   banker: boolean,
 *   former_trains?: Array<string>,
 *   grantor: string,
 *   needs_arrival_report: boolean,
 *   past_border: boolean,
 *   reported_by?: string,
 *   revocation: number | null,
 *   revoked_at: string | null,
 *   seq: number,
 *   since: string,
 *   station: string,
 *   train: string,
 *   trip: boolean,
 *   values: Record<string, string>,
 *   variant: string,
 *   void: boolean,
 *   waits_for: string,
 * }} StatePermission
 */

/**
 * @typedef {{
 *   act: string,
 *   affirmed_at?: string | null,
 *   confirmed_by: Array<string>,
 *   former_trains?: Array<string>,
 *   reported_by?: string,
 *   seq: number,
 *   since: string,
 *   station: string,
 *   train: string,
 *   values: Record<string, string>,
 *   variant: string,
 *   warned?: Array<number>,
 * }} StatePreAdvice
 */

/**
 * @typedef {{
 *   act: string,
 *   affirmed_at?: string | null,
 *   banker: boolean,
 *   former_trains?: Array<string>,
 *   needs_arrival_report: boolean,
 *   past_border: boolean,
 *   reported_by?: string,
 *   seq: number,
 *   since: string,
 *   station: string,
 *   told_to_wait: boolean,
 *   train: string,
 *   trip: boolean,
 *   values: Record<string, string>,
 *   variant: string,
 * }} StateRequest
 */

/**
 * @typedef {{
 *   act: string,
 *   affirmed_at?: string | null,
 *   former_trains?: Array<string>,
 *   reported_by?: string,
 *   revocation?: number | null,
 *   revoked_at?: string | null,
 *   seq: number,
 *   since: string,
 *   station: string,
 *   train: string,
 *   values: Record<string, string>,
 *   variant: string,
 * }} StateShunting
 */

/**
 * @typedef {{
 *   act: string,
 *   affirmed_at?: string | null,
 *   former_trains?: Array<string>,
 *   reported_by?: string,
 *   seq: number,
 *   since: string,
 *   station: string,
 *   towards: string,
 *   train: string,
 *   values: Record<string, string>,
 *   variant: string,
 * }} StateStay
 */

/**
 * @typedef {{
 *   name: string,
 *   names: Record<string, string>,
 *   railway: string,
 *   slug: string,
 * }} Station
 */

/**
 * @typedef {{
 *   email: string,
 *   name: string,
 *   names: Record<string, string>,
 *   railway: RailwayDescription,
 *   slug: string,
 * }} StationDescription
 */

/**
 * @typedef {{
 *   seen: Record<string, number>,
 * }} Takeover
 */

/**
 * @typedef {{
 *   trains: Array<TimetableTrain>,
 * }} Timetable
 */

/**
 * @typedef {{
 *   arrives: string,
 *   departs: string,
 *   from: string,
 *   train: string,
 * }} TimetableTrain
 */

/**
 * @typedef {{
 *   about: number,
 *   at_place: boolean,
 *   being_withdrawn: boolean,
 *   detail: string,
 *   limit: "signal" | "place" | "end" | null,
 *   position: "authorised" | "running" | "at_signal" | "at_place" | "unknown",
 *   read_back: boolean,
 *   sections: Array<string>,
 *   towards: string | null,
 *   train: string,
 * }} Train
 */

/**
 * @typedef {{
 *   detail: string,
 *   fields: Record<string, string>,
 *   seq: number,
 *   too_long: string | null,
 *   train: string,
 * }} TrainData
 */

/**
 * @typedef {{
 *   refusal: Error | null,
 * }} Trial
 */

/**
 * @typedef {{
 *   book: string,
 *   fields: Record<string, string>,
 *   number: string,
 *   train: string,
 * }} TypedPhrase
 */

/**
 * @typedef {{
 *   channel: "fax" | "email",
 *   edition: number,
 *   fields: Record<string, string>,
 *   from: string,
 *   happened_at: string,
 *   id: string,
 *   link: string,
 *   origin: Record<string, string>,
 *   serial: string,
 *   signed_by: string,
 *   text: Record<string, string>,
 *   type: string,
 * }} UnrecordedForm
 */

/**
 * @typedef {{
 *   forms: Array<UnrecordedForm>,
 * }} UnrecordedForms
 */

/**
 * @typedef {{
 *   about: number | null,
 *   acknowledges?: boolean,
 *   act: string,
 *   at: string,
 *   carried_from?: string,
 *   channel?: string,
 *   conflict?: Conflict,
 *   conflict_detail?: string,
 *   delivered_at: string | null,
 *   direction?: Direction,
 *   edition: number,
 *   effect?: string,
 *   fields: Record<string, string>,
 *   from: string,
 *   happened_at: string,
 *   hash: string,
 *   id: string,
 *   irregular?: string,
 *   key: string,
 *   kind: "message",
 *   marks?: Array<string>,
 *   operator: string,
 *   origin: Record<string, string>,
 *   relayed?: boolean,
 *   rules?: number,
 *   seq: number,
 *   signed_by: string,
 *   text: Record<string, string>,
 *   to: string,
 *   type: string,
 *   typed: Record<string, string>,
 *   unspoken: Array<string>,
 *   variant: string,
 * }} WaitingMessage
 */

/**
 * @typedef {{
 *   towards?: string,
 *   train: string,
 *   where: "approaching" | "at_signal" | "at_place" | "beyond" | "gone",
 * }} Whereabouts
 */

/**
 * @typedef {{
 *   towards: string,
 *   train: string,
 *   where: "approaching" | "at_signal" | "at_place" | "beyond" | "gone",
 * }} WhereaboutsData
 */
