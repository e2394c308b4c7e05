"""The two signatures of a handover."""

from hmi.forms.fields import TextField
from hmi.forms.form import Form
from hmi.forms.simple import RequestForm, SignInForm
from hmi.station import Station
from onboard.api import Entry, SignHandover


def outgoing_form(station: Station, page: str) -> Form:
    note = TextField("Note", hint="for the next watch; optional", required=False)
    return RequestForm(
        station,
        "Hand over the watch",
        lambda by: SignHandover(by=by, side="outgoing", page=page, note=note.text or None),
        [note],
        f"{station.author} signs the page as it stands.",
    )


class IncomingForm(SignInForm):
    """Signs in as well, since the station changes hands with the watch."""

    VERB = "Take over"
    CONFIRMS_AT_ONCE = False

    def __init__(self, station: Station, page: str, offer: Entry) -> None:
        self._page, self._offer = page, offer
        self._remark = TextField("Note", hint="optional", required=False)
        super().__init__(station, f"Take over the watch from {offer.by}", [self._remark])

    def review(self) -> None:
        if self.user.text.casefold() == self._offer.by.casefold():
            raise self.user.refuse("That is who hands over")

    async def submit(self) -> None:
        await super().submit()
        by, note = self.station.signature, self._remark.text or None
        await self.station.send(
            SignHandover(by=by, side="incoming", page=self._page, note=note, accepts=self._offer.id)
        )
