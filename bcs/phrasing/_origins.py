"""Where a text came from."""

# A text of any other origin is marked "not approved by a railway" wherever it appears.
APPROVED_ORIGINS = ("prescribed", "approved")
