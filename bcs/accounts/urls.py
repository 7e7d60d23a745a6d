from django.contrib.auth.views import LogoutView
from django.urls import path

from bcs.accounts import views
from bcs.accounts._audit_page import audit_page
from bcs.accounts._new_password import new_password

urlpatterns = [
    path("sign-in", views.SignInView.as_view(), name="sign-in"),
    path("sign-out", LogoutView.as_view(), name="sign-out"),
    path("profile", views.profile, name="profile"),
    path("new-password", new_password, name="new-password"),
    path("audit", audit_page, name="audit"),
    path("demo/<username>", views.demo_sign_in, name="demo-sign-in"),
]
