"""What osmo-gsm-tester's tests import, served by cellrig's drivers."""
