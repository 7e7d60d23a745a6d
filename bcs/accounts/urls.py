from django.contrib.auth.views import LogoutView
from django.urls import path

from bcs.accounts import views

urlpatterns = [
    path("sign-in", views.SignInView.as_view(), name="sign-in"),
    path("sign-out", LogoutView.as_view(), name="sign-out"),
    path("profile", views.profile, name="profile"),
    path("demo/<username>", views.demo_sign_in, name="demo-sign-in"),
]
