from django.db import models


class KeyPrint(models.Model):
    """A hash of the secret key, by which a host notices that it was given another one."""

    digest = models.CharField(max_length=64, primary_key=True)

    def __str__(self) -> str:
        return self.digest[:8]
