// expect: valid
def above(f: (x: BigInt) => {y: BigInt with y > x}): Unit = assert(f(1) > 1)

def run(): Unit = above(x => x + 1)
