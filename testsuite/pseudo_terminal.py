# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""A pseudo-terminal that loses none of what a program shows on it."""

import fcntl
import os
import pty
import select
import struct
import termios
import threading

from harness import PATIENCE

END = b"<the program has ended>"


class Terminal:
    """Programs get `device`; the test sits at the other side.

    Once the device is closed, Linux may fail a read with EIO before it has handed over the
    last output. So the device stays open, and the end of the output is marked by END.
    """

    def __init__(self, columns=0):
        self.master, self.device = pty.openpty()
        fcntl.ioctl(self.device, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
        self.received = b""

    def __enter__(self):
        return self

    def __exit__(self, *_):
        os.close(self.master)
        os.close(self.device)

    def type(self, text):
        os.write(self.master, text.encode())

    def read_until(self, *markers):
        """Wait for one of the markers in what has not been read yet, and return it."""
        start = len(self.received)
        while not (found := [marker for marker in markers if marker in self.received[start:]]):
            assert select.select([self.master], [], [], PATIENCE)[0], (markers, self.received)
            self.received += os.read(self.master, 4096)
        return found[0]

    def follow(self, process, prompt=END, answer=None):
        """All that the process shows until it ends; at each prompt, type what answer() gives."""
        def mark_the_end():
            process.wait()
            os.write(self.device, END)

        waiter = threading.Thread(target=mark_the_end, daemon=True)
        waiter.start()
        try:
            while self.read_until(END, prompt) != END:
                self.type(answer())
        finally:
            process.kill()
            waiter.join(PATIENCE)
        return self.shown()

    def finish(self):
        """All that was shown by programs that have ended."""
        os.write(self.device, END)
        self.read_until(END)
        return self.shown()

    def shown(self):
        return self.received.partition(END)[0].replace(b"\r\n", b"\n")
