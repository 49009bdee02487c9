// expect: valid
def sum(numbers: BigInt*): BigInt = numbers.foldLeft(BigInt(0))(_ + _)
def twice(numbers: BigInt*): BigInt = sum(numbers*) * 2

def run(): Unit = assert(sum() == 0 && twice(1, 2, 3) == 12)
