"""Django's and Channels' usual commands, made to start this project's engine too."""
