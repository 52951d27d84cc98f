from .battery import run_battery as run_battery
from .catalogue import generator_names as generator_names
from .catalogue import make_generator as make_generator
from .generator import Generator as Generator
from .linearity import complexity_profile as complexity_profile
from .source import RandomSource as RandomSource
from .source import make_rng as make_rng
