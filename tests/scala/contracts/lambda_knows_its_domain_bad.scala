// expect: invalid
def at(low: BigInt)(f: {i: BigInt with i > low} => BigInt): BigInt = f(low + 1)

def run(): BigInt = at(-1)(i => 100 / i) // fails: division by zero
