"""The system's limit on open files, of which each connection takes one."""

import sys
from contextlib import suppress
from typing import Final

# macOS starts a process at 256. It calls its ceiling unlimited, yet refuses more than it has:
# 10,240 on older versions.
_WANTED: Final = (65_536, 10_240, 4_096, 1_024)

if sys.platform == "win32":

    def raise_limit() -> int:
        """Windows does not count sockets as files."""
        return _WANTED[0]

else:
    import resource

    def raise_limit() -> int:
        """Raises this process's limit as far as it usefully can, and gives the limit in force."""
        soft, hard = (
            sys.maxsize if limit == resource.RLIM_INFINITY else limit
            for limit in resource.getrlimit(resource.RLIMIT_NOFILE)
        )
        ceiling = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
        for wanted in (min(each, hard) for each in _WANTED):
            if wanted <= soft:
                break
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, ceiling))
                return wanted
        return soft
