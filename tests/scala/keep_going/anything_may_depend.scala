// expect: rejected
// flags: --keep-going
implicit def special: Raet = 1 // error: `Raet`
def share(n: Int): Int = 10 / n
