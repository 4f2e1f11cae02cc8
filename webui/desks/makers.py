"""Which market makers a viewer may look at, and for which they may act."""

from exchange.state.book import OptionClass
from exchange.state.market import Market
from exchange.state.members import Member
from webui.runtime.scene import Scene, Viewer


def makers_in_view(market: Market, viewer: Viewer, option_class: OptionClass) -> list[Member]:
    """The class's market makers that the viewer may see, the viewer's own first."""
    appointed = [each for each in market.members.values() if option_class.name in each.risk]
    seen = [each for each in appointed if viewer.owns(each.name) or viewer.xray]
    return sorted(seen, key=lambda each: not viewer.owns(each.name))


def acts_for(scene: Scene, viewer: Viewer, member: str) -> bool:
    """Whether the viewer may send commands for this member now."""
    return scene.live and (viewer.role == "instructor" or viewer.owns(member))
