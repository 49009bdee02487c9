// expect: invalid
def above(f: (x: BigInt) => {y: BigInt with y > x}): Unit = assert(f(1) > 2) // fails: body assertion

def run(): Unit = above(x => x + 1)
