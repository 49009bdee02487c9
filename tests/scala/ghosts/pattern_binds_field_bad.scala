// expect: rejected
import stainless.lang._
import stainless.annotation._

case class Entry(key: BigInt, @ghost age: BigInt)

def keyOf(entry: Entry): BigInt = entry match {
  case Entry(key, age) =>
    val found = age // error: `age` is ghost
    assert(age == entry.age)
    found
}
