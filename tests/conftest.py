from hypothesis import HealthCheck, Phase, settings

# Shrinking whole files takes minutes, and a failure names its line anyway.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    phases=[Phase.generate],
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
