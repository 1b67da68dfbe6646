"""Repeats the failed check with no sandbox: python3 confirm.py"""

from probables import CuckooFilter

for n in (300, 3000):
    members = CuckooFilter.init_error_rate(0.01)
    for number in range(n):
        members.add(f"member {number}")
    wrong = sum(f"stranger {number}" in members for number in range(10_000))
    print(f"{n} members, error rate {members.error_rate}: {wrong} of 10000 strangers are found")
