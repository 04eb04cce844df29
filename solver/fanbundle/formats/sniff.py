from fanbundle.formats.source import Source


def sniff(source: Source) -> str:
    first = next(source.preview(), "")
    return "json" if first == "{" or '"' in first else "graph6"
