"""Who is asking, and what they may do."""

import asyncio
import base64
import secrets
import time
from contextlib import suppress
from typing import NamedTuple

from onboard.api.client import AccessError, SignInError
from onboard.api.messages import ROLES, Account, Role, Session
from onboard.logbook.folder import DataFolder
from onboard.monitor.accounts import Accounts, station_of
from onboard.monitor.rates import Allowance, TooOftenError
from onboard.monitor.settings import is_loopback
from onboard.watch.events import MONITOR


class Caller(NamedTuple):
    address: str
    account: Account | None = None
    station: str | None = None  # None for a script, which sends its password each time


class Access:
    def __init__(self, folder: DataFolder, lock_after: float) -> None:
        self.accounts = Accounts.read(folder)
        self.changing = asyncio.Lock()  # hold it from reading `accounts` until `store`
        self._folder = folder
        self._lock_after = lock_after
        self._unlocked_until: dict[str, float] = {}  # by station; so after a restart all are locked
        self._guesses = Allowance(burst=5, per_second=1 / 10)
        self._hashing = asyncio.Lock()  # one at a time, so that guessing cannot take the watch's core

    async def identify(self, address: str, authorization: str) -> Caller:
        """A station that has been signed out is nobody. A wrong password raises SignInError."""
        scheme, _, credentials = authorization.partition(" ")
        if scheme.lower() == "basic":
            try:
                name, _, password = base64.b64decode(credentials, validate=True).decode().partition(":")
            except ValueError:
                raise SignInError("the Authorization header is malformed") from None
            return Caller(address, await self._check_password(address, name, password))
        station = station_of(credentials)
        owner = self.accounts.owner_of(station) if scheme.lower() == "bearer" else None
        return Caller(address, self.accounts.account(owner), station) if owner else Caller(address)

    def may_read(self, caller: Caller) -> bool:
        """Asked again while a stream runs, since its account may be removed."""
        if caller.station and not self.accounts.owner_of(caller.station):
            return is_loopback(caller.address)
        return is_loopback(caller.address) or bool(
            caller.account and caller.account.name in self.accounts.by_name
        )

    def permit(self, caller: Caller, by: str, role: Role) -> None:
        """Raise unless the caller may make a change that needs `role`, under the name `by`."""
        if not self.accounts.by_name:
            if not is_loopback(caller.address):
                raise AccessError(
                    "until there is an account, changes are taken from the monitor's machine only"
                )
            if by.strip().casefold() in (MONITOR, ""):
                raise AccessError(f'"{by}" is not a name under which a person may write in the logbook')
            return
        if caller.account is None:
            raise SignInError("this monitor has accounts: sign in to make a change")
        if self.is_locked(caller):
            raise SignInError("this station is locked: sign in again")
        if ROLES.index(caller.account.role) < ROLES.index(role):
            raise AccessError(
                f"this needs the role {role}, and {caller.account.name} is {caller.account.role}"
            )
        if by != caller.account.name:
            raise AccessError(f'{caller.account.name} is signed in, and cannot make a change as "{by}"')
        if caller.station:
            self._unlock(caller.station)

    def is_locked(self, caller: Caller) -> bool:
        return caller.station is not None and time.monotonic() >= self._unlocked_until.get(caller.station, 0)

    def session(self, caller: Caller, token: str | None = None) -> Session:
        return Session(
            accounts=bool(self.accounts.by_name),
            account=caller.account,
            locked=self.is_locked(caller),
            token=token,
        )

    async def sign_in(self, caller: Caller, name: str, password: str) -> Session:
        async with self.changing:
            account = await self._check_password(caller.address, name, password)
            token = secrets.token_urlsafe(32)
            self._unlock(station := station_of(token))
            await self._keep(self._without(caller).with_station(name, station))
        return self.session(Caller(caller.address, account, station), token)

    async def sign_out(self, caller: Caller) -> None:
        async with self.changing:
            if caller.station:
                await self._keep(self._without(caller))

    def lock(self, caller: Caller) -> None:
        self._unlocked_until.pop(caller.station or "", None)

    def lock_others(self, name: str, caller: Caller) -> None:
        """After a change of password, whoever knew the old one can change nothing more."""
        for station in self.accounts.by_name[name].stations:
            if station != caller.station:
                self._unlocked_until.pop(station, None)

    async def store(self, accounts: Accounts) -> None:
        await asyncio.to_thread(accounts.write, self._folder)
        self.accounts = accounts

    async def _keep(self, accounts: Accounts) -> None:
        """People must be able to sign in, and to acknowledge its alarm, while the disk is failing."""
        self.accounts = accounts
        with suppress(OSError):
            await asyncio.wait_for(asyncio.to_thread(accounts.write, self._folder), 3)

    def _without(self, caller: Caller) -> Accounts:
        self.lock(caller)
        owner = self.accounts.owner_of(caller.station or "")
        return self.accounts.without_station(owner, caller.station or "") if owner else self.accounts

    def _unlock(self, station: str) -> None:
        self._unlocked_until[station] = time.monotonic() + self._lock_after

    async def _check_password(self, address: str, name: str, password: str) -> Account:
        async with self._hashing:
            if not self._guesses.take(address):
                raise TooOftenError("too many wrong passwords: wait 10 s", retry_after=10)
            accounts = self.accounts
            if not await asyncio.to_thread(accounts.check, name, password):
                raise SignInError("the name or the password is wrong")
        self._guesses.give_back(address)
        return accounts.account(name)
