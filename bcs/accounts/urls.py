from django.contrib.auth.views import LogoutView
from django.urls import path

from bcs.accounts import _second_factor, _sign_on, views
from bcs.accounts._audit_page import audit_page
from bcs.accounts._new_password import new_password

urlpatterns = [
    path("sign-in", views.SignInView.as_view(), name="sign-in"),
    path("sign-on/<slug:railway>", _sign_on.begin, name="sign-on"),
    path("sign-on/<slug:railway>/return", _sign_on.finish, name="sign-on-return"),
    path("second-factor", _second_factor.ask, name="second-factor"),
    path("second-factor/set-up", _second_factor.set_up, name="second-factor-set-up"),
    path("sign-out", LogoutView.as_view(), name="sign-out"),
    path("profile", views.profile, name="profile"),
    path("new-password", new_password, name="new-password"),
    path("audit", audit_page, name="audit"),
    path("demo/<username>", views.demo_sign_in, name="demo-sign-in"),
]
