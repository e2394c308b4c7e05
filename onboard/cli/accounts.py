"""Accounts, certificates and the passwords of links."""

from typing import Annotated

import typer

from onboard.cli.options import By, Data
from onboard.cli.output import AsJson, console, print_either, print_json, table
from onboard.cli.remote import Remote, connected, new_secret
from onboard.errors import InputError

app = typer.Typer()
account = typer.Typer(help="Add, list, change and remove accounts.", no_args_is_help=True)
link = typer.Typer(help="The secrets of a secure OPC UA link.", no_args_is_help=True)
app.add_typer(account, name="account")
app.add_typer(link, name="link")

Name = Annotated[str, typer.Argument(metavar="NAME", help="The account's name.")]
_ROLE = typer.Option(help="viewer, operator or master.")


@account.command()
@connected
def add(remote: Remote, name: Name, role: Annotated[str, _ROLE], by: By) -> None:
    """Add an account; the first must be a master's. The password is typed, or read from standard input."""
    remote.change("account.add", by, name=name, role=role, password=new_secret(f"New password of {name}"))


@account.command("list")
@connected
def list_accounts(remote: Remote) -> None:
    """The accounts and their roles."""
    found = remote.ask(lambda client: client.accounts())
    if remote.as_json:
        print_json(found)
    else:
        rows = [(each.name, each.role) for each in found.accounts]
        console().print(table(("Name", "Role"), rows) if rows else "No accounts.")


@account.command()
@connected
def change(
    remote: Remote,
    name: Name,
    by: By,
    role: Annotated[str | None, _ROLE] = None,
    new_password: Annotated[bool, typer.Option("--new-password", help="Ask for a new password.")] = False,
) -> None:
    """Change a role or a password. Anyone may change their own password."""
    password = new_secret(f"New password of {name}") if new_password else None
    remote.change("account.change", by, name=name, role=role, password=password)


@account.command()
@connected
def remove(remote: Remote, name: Name, by: By) -> None:
    """Remove an account. The last master's cannot be removed."""
    remote.change("account.remove", by, name=name)


@app.command()
def certificate(
    hosts: Annotated[
        list[str], typer.Argument(metavar="HOST...", help="How stations will reach the monitor.")
    ],
    data: Data,
    as_json: AsJson = False,
) -> None:
    """Make a self-signed certificate and its key for the API. Copy only the certificate to the stations."""
    from onboard.logbook.folder import DataFolder
    from onboard.monitor.certificates import write_self_signed

    public, private = data / "api.pem", DataFolder(data).secrets / "api.key"
    if public.exists():
        raise InputError(f"{public}: already exists, and stations may trust it; delete it to make a new one")
    write_self_signed(public, private, list(dict.fromkeys([*hosts, "localhost", "127.0.0.1"])))
    print_either(
        as_json, f"--certificate {public} --key {private}", certificate=str(public), key=str(private)
    )


@link.command()
def password(id: Annotated[str, typer.Argument(metavar="LINK", help="The link's id.")], data: Data) -> None:
    """Keep the password of a link's user. It is asked for, or read from standard input."""
    from onboard.logbook.folder import DataFolder, write_durably

    if not (secret := new_secret(f"Password for {id}")):
        raise InputError("the password is empty")
    path = DataFolder(data).link_password(id)
    try:
        write_durably(path, secret.encode(errors="replace"), private=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from error


@link.command("certificate")
def link_certificate(data: Data, as_json: AsJson = False) -> None:
    """Print the path of the certificate that OPC UA servers must trust, making it if need be."""
    from onboard.logbook.folder import DataFolder
    from onboard.monitor.certificates import client_identity

    path = str(client_identity(DataFolder(data))[0])
    print_either(as_json, path, certificate=path)
