from django.apps import AppConfig
from django.utils.module_loading import import_string


class RoomsConfig(AppConfig):
    name = "webui.rooms"

    def ready(self) -> None:
        import_string("webui.rooms.signals.connect")()
