from django.urls import path

from webui.classroom import account, desk, joining, new_room, rooms, seats, staging

app_name = "classroom"
urlpatterns = [
    path("rooms/", rooms.room_list, name="rooms"),
    path("rooms/new/", new_room.new_room, name="new"),
    path("join/", joining.join, name="join"),
    path("join/<slug:code>/", joining.join, name="join"),
    path("invitations/<slug:token>/", joining.invitation, name="invitation"),
    path("account/", account.account, name="account"),
    path("account/link/", account.replace_link, name="replace-link"),
    path("back/<slug:token>/", account.come_back, name="come-back"),
    path("rooms/<slug:room>/class/", desk.desk, name="desk"),
    path("rooms/<slug:room>/class/roster/", desk.roster, name="roster"),
    path("rooms/<slug:room>/class/seats/<int:number>/", seats.change_seat, name="seat"),
    path("rooms/<slug:room>/class/seats/<int:number>/remove/", seats.remove_seat, name="remove"),
    path("rooms/<slug:room>/class/invite/", seats.invite, name="invite"),
    path("rooms/<slug:room>/class/code/", rooms.replace_code, name="replace-code"),
    path("rooms/<slug:room>/stage/", staging.stage, name="stage"),
    path("rooms/<slug:room>/rename/", rooms.rename, name="rename"),
    path("rooms/<slug:room>/reset/", rooms.reset, name="reset"),
    path("rooms/<slug:room>/carry-on/", rooms.carry_on, name="carry-on"),
    path("rooms/<slug:room>/archive/", rooms.archive, name="archive"),
    path("rooms/<slug:room>/delete/", rooms.delete, name="delete"),
]
