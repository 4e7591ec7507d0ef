"""A Django site with django-allauth, and what the recipe adds to it: django_site.py HOST:PORT

The recipe's parts are recipe_settings.py and recipe_signals.py in the working folder.
"""

import runpy
import sys

import django
from django.conf import settings
from django.core.management import call_command
from django.http import JsonResponse
from django.urls import include, path

usual = {
    "SECRET_KEY": "only-for-this-test",
    "ALLOWED_HOSTS": ["*"],
    "ROOT_URLCONF": __name__,
    "LOGIN_REDIRECT_URL": "/me",
    "DATABASES": {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": "django.db"}},
    "AUTHENTICATION_BACKENDS": ["allauth.account.auth_backends.AuthenticationBackend"],
    "INSTALLED_APPS": [f"django.contrib.{name}" for name in ("auth", "contenttypes", "sessions", "messages")]
    + ["allauth", "allauth.account", "allauth.socialaccount"],
    "MIDDLEWARE": [
        "django.contrib.sessions.middleware.SessionMiddleware",
        "django.middleware.csrf.CsrfViewMiddleware",
        "django.contrib.auth.middleware.AuthenticationMiddleware",
        "django.contrib.messages.middleware.MessageMiddleware",
        "allauth.account.middleware.AccountMiddleware",
    ],
    "TEMPLATES": [
        {
            "BACKEND": "django.template.backends.django.DjangoTemplates",
            "APP_DIRS": True,
            "OPTIONS": {"context_processors": ["django.template.context_processors.request"]},
        }
    ],
}
chosen = runpy.run_path("recipe_settings.py", usual)
settings.configure(**{name: value for name, value in chosen.items() if name.isupper()})
django.setup()
# Receivers are held weakly.
receivers = runpy.run_path("recipe_signals.py")


def me(request):
    user = request.user
    return JsonResponse(
        {
            "username": user.username,
            "groups": sorted(group.name for group in user.groups.all()),
            "verified": [own.email for own in user.emailaddress_set.filter(verified=True)],
        }
    )


urlpatterns = [path("accounts/", include("allauth.urls")), path("me", me)]
call_command("migrate", verbosity=0)
call_command("runserver", sys.argv[1], use_reloader=False)
