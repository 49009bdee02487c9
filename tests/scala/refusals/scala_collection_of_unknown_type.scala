// expect: rejected
// why: with `Nothing` for the elements, the copy would be proved empty
import stainless.collection._
import stainless.lang._

def lost(list: List[Int]): Boolean = List.fromScala(list.toScala).isEmpty.holds // error: cannot be inferred from a JVM type
