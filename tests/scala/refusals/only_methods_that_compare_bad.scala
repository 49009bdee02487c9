// expect: rejected
import stainless.collection._

def run(items: List[Double]): Boolean = (items ++ items).reverse.map(x => x * 2).contains(0.0) // error: floating-point
