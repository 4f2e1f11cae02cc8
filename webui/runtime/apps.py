from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules, import_string


class RuntimeConfig(AppConfig):
    name = "webui.runtime"

    def ready(self) -> None:
        import_string("webui.runtime.web.signals.connect")()
        import_string("webui.runtime.storage.discarding.connect")()
        autodiscover_modules("panels")
