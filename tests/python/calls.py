"""Every call of the package, as a function of its keys."""

import vqsort

COPYING = [vqsort.sort, lambda a, **options: vqsort.partition(a, 0, **options)]
IN_PLACE = [vqsort.sort_inplace, vqsort.sort_by_key]
READING = [
    vqsort.argsort,
    lambda a, **options: vqsort.lexsort([a], **options),
    lambda a, **options: vqsort.argpartition(a, 0, **options),
    lambda a, **options: vqsort.top_k(a, 1, **options),
]
CALLS = COPYING + IN_PLACE + READING
