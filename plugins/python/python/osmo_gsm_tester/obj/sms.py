"""Short messages."""

from __future__ import annotations

from typing import Any

from .._bridge.remote import Remote, session


class Sms(Remote):
    """A message whose text is unique in the test. It equals its text."""

    def __new__(cls, src_msisdn: str | None = None, dst_msisdn: str | None = None, *tokens: str) -> Sms:
        sms: Sms = session().job.tenv.sms(src_msisdn, dst_msisdn, *tokens)
        return sms

    def __repr__(self) -> str:
        return repr(self.msg)

    def __eq__(self, other: Any) -> bool:
        return bool(self.matches(other.msg if isinstance(other, Sms) else other))

    def __hash__(self) -> int:
        return hash(self.msg)
