// expect: valid
def at(low: BigInt)(f: {i: BigInt with i > low} => BigInt): BigInt = f(low + 1)

def run(): BigInt = at(0)(i => 100 / i)
