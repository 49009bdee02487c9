// expect: valid
import stainless.collection._

def run(items: List[Double]): Boolean = (items ++ items).reverse.map(x => x * 2).isEmpty
