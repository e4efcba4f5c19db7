"""The tests of IMO, RiMEA, NIST and ISO, merged where they coincide, and handbook cases."""
