/**
 * The frames of the socket, as far as the desk reads them. See docs/api.md.
 *
 * @typedef {object} Entry
 * @property {number} seq
 * @property {string} id
 * @property {string} hash
 * @property {string} kind
 * @property {string} from
 * @property {string} to
 * @property {string} operator
 * @property {string} at
 * @property {string} happened_at
 * @property {number | null} about
 * @property {string} [summary] for what is not a message; the rest is for messages
 * @property {string} type
 * @property {string} act
 * @property {Record<string, string>} fields
 * @property {string[]} unspoken
 * @property {Record<string, string>} text
 * @property {Record<string, string>} origin
 * @property {string} signed_by
 * @property {boolean} [acknowledges]
 * @property {string} [channel]
 * @property {string} [irregular]
 * @property {object} [conflict]
 * @property {string} [conflict_detail]
 * @property {string[]} [marks]
 * @property {string | null} [delivered_at]
 * @property {boolean} [lift_restrictions] of a proposal
 * @property {"open" | "in_force" | "settled"} [bearing] this and the next two only in `open`
 * @property {boolean} [hazard] a danger, or a train that is standing or incomplete
 * @property {string | null} [begins_at] while that is still to come
 *
 * @typedef {object} Offer
 * @property {string} type
 * @property {string} act
 * @property {Record<string, string>} fields
 * @property {number | null} about
 * @property {string} effect
 * @property {string} role
 * @property {boolean} routine
 * @property {string} [reason] why the rules forbid it
 * @property {Record<string, string> | null} text null while values are missing
 *
 * @typedef {object} Duty
 * @property {string} operator
 * @property {boolean} connected
 * @property {boolean} simulated
 *
 * @typedef {object} State
 * @property {string} link
 * @property {number} seq
 * @property {string | null} headline
 * @property {{about: number, detail: string}[]} holds
 * @property {{seq: number, since: string, plausible_from: string}[]} in_section
 * @property {Record<string, any>} line the rules' state
 * @property {string} now
 * @property {number} edition
 * @property {string | null} station
 * @property {boolean} holds_desk
 * @property {Record<string, Duty | null>} duty
 * @property {Entry[]} open
 * @property {Entry[]} waiting
 * @property {Record<string, string>} waiting_elsewhere
 * @property {(Entry & {link: string})[]} emergencies_elsewhere
 * @property {Record<string, number>} seqs_elsewhere
 * @property {Offer[]} offers
 * @property {Offer[]} forbidden
 * @property {{code: string, detail: string, about: number | null}[]} reminders
 */
export {};
