"""The largest project that is accepted. Within these, no kernel can overflow 64 bits."""

MAX_VEHICLES = 5_000
MAX_JOBS = 5_000
MAX_MONTHS = 600
MAX_LEVELS = 12
MAX_WORKSHOPS = 200
MAX_CHOICES = 16  # of workshops on different terms, for one level
MAX_ROWS = 200_000
MAX_TYPE_SETS = 30_000  # different lists of types among the jobs
MAX_VARIANTS = 50
MAX_NAME_LENGTH = 200

MAX_KM = 100_000_000
MAX_KM_PER_DAY = 10_000
MAX_HOURS = 10_000_000
MAX_HOURS_PER_DAY = 24
MAX_MONEY = 100_000_000_000
MAX_MONEY_PER_KM = 10_000_000
MAX_DAYS = 3_650
MAX_LIMIT_MONTHS = 1_200
MAX_LIMIT_DAYS = 36_525
MAX_PRICE_RISE = 1_000  # the tables' prices may be multiplied or divided by so much
MAX_LIFE_YEARS = 100
MAX_SHARE = 1_000  # of a level's price or days, in percent
MAX_PERCENT = 50  # by which a job's km may be made to vary

FIRST_YEAR = 1900
LAST_YEAR = 2200
