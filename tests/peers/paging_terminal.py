"""A real paging terminal: Perl's Net::SNPP::Server, which knows pagers of seven digits or more."""

import asyncio

from tests.peers.loopback import HOST, Server, free_port, not_installed, require_program

PASSWORD = "hunter2"
FAILING_PAGER = "5540000"

# The library leaves the login and the fate of a page to its user.
_SCRIPT = r"""
use Net::SNPP::Server;
my ($host, $port, $password, $failing) = @ARGV;
$| = 1;
$SIG{PIPE} = 'IGNORE';
my $server = Net::SNPP::Server->new(BindTo => $host, Port => $port);
$server->callback(write_log => sub {});
$server->callback(process_page => sub { $_[0][0] ne $failing and print "$_[0][0] $_[1]{mess}\n" });
$server->custom_command(LOGI => sub { ($_[1] eq $password ? '250 Login Accepted' : '550 Invalid Login', 1) });
print "ready\n";
$server->handle_client($server->client) while 1;
"""


class PagingTerminal(Server):
    async def start(self):
        self.port = free_port()
        arguments = "-e", _SCRIPT, HOST, str(self.port), PASSWORD, FAILING_PAGER
        self._process = await asyncio.create_subprocess_exec(
            require_program("perl"), *arguments, stdout=asyncio.subprocess.PIPE
        )
        if await self._process.stdout.readline() != b"ready\n":
            not_installed("libnet-snpp-perl")

    async def stop(self):
        self._process.kill()
        await self._process.communicate()

    async def next_page(self):
        """The pager's id and the text."""
        line = await asyncio.wait_for(self._process.stdout.readline(), 10)
        return tuple(line.decode("ascii").rstrip("\n").split(" ", 1))
