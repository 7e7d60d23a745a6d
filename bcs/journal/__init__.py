"""One ordered journal per link, and the only way to append to it."""
