"""Plays a situation on a paused clock."""

from webui.runtime.web.client import configure, stage, step


def play(seat, name, steps=0):
    configure(seat.room, paused=True)
    stage(seat, "")
    stage(seat, name, "C50")
    for _ in range(steps):
        step(seat.room, to_caption=True)
