"""What the course-wide tests do not yet hold to their standard. Delete this when it is empty."""

# The last entry stands for the checks on the course as a whole: its size, paths and drills.
UNCONVERTED = {
    "pim",
    "pim-entry",
    "large-orders",
    "surveillance",
    "systems-issues",
    "before-nes",
    "before-the-atr",
    "a-fine-or-a-rejection",
    "directed-orders",
    "spreads",
    "spread-protections",
    "legging-orders",
    "one-leg-only",
    "legging-comes-and-goes",
    "drill-pim",
    "drill-legging",
    "the whole course",
}
