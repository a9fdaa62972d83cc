"""The helpers that tests import from osmo_gsm_tester.core."""
