"""How it went: plan against actual, the agreed plans compared, and the back-test."""
