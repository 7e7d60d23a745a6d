import { loggingComposer } from "./logging.js";

// The page then lists the new form first, ready to print.
loggingComposer((entry) => location.assign(`?filled=${entry.seq}`));
