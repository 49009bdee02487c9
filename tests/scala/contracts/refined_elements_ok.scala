// expect: valid
import stainless.collection._

def inverses(numbers: List[{n: BigInt with n > 0}]): List[BigInt] = numbers.map(n => 100 / n)
