// expect: invalid
def run(): Unit = {
  assert(0.1 + 0.2 == 0.3) // fails: body assertion
  assert(16777217.toFloat == 16777216f && 5.5 % -2 == 1.5)
}
