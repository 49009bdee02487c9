// expect: invalid
// why: Java's least `Double` is the least positive one
def limits(): Unit = assert(java.lang.Double.MIN_VALUE == Double.MinValue) // fails: body assertion
