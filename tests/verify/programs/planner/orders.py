def rising(keys):
    return sorted(range(len(keys)), key=keys.__getitem__)
