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
 *
 * @typedef {object} Offer
 * @property {string} type
 * @property {string} act
 * @property {Record<string, string>} fields
 * @property {number | null} about
 * @property {boolean} routine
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
 * @property {string | null} section
 * @property {boolean} closed
 * @property {Record<string, any>} line the rules' state
 * @property {string} now
 * @property {number} edition
 * @property {string | null} station
 * @property {boolean} holds_desk
 * @property {Record<string, Duty | null>} duty
 * @property {Entry[]} open
 * @property {Entry[]} waiting
 * @property {Record<string, string>} waiting_elsewhere
 * @property {Offer[]} offers
 * @property {{code: string, detail: string, about: number | null}[]} reminders
 */
export {};
