"""The conditions of the rules. A guard gives a refusal, or None when its condition holds."""
