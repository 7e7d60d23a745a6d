"""The catalogue in and out of files: Word, Excel, CSV and the fixtures' YAML."""
