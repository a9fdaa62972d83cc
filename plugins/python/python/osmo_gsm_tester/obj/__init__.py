"""The classes that tests import from osmo_gsm_tester.obj."""
