"""Repeats the failed check with no sandbox: python3 confirm.py"""

from boyermoore import search_string

pattern, text = b"abb", b"acbbb"
print(f"search_string finds {pattern!r} in {text!r} at {search_string(pattern, text)}")
print(f"bytes.count finds it {text.count(pattern)} times")
