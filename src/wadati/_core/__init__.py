"""What every package shares: types, checks, arithmetic, warnings, translations and files."""
