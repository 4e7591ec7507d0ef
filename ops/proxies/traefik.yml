# Puts Placet's PEP in front of the application "wiki". Load it with Traefik's file provider.

http:
  routers:
    wiki-pep:
      rule: Host(`wiki.example.org`) && PathPrefix(`/_pep/`)
      service: placet
    # A browser asks without cookies whether another origin may call. The application is told nothing of a visitor,
    # and its answer comes back without a body.
    wiki-preflight:
      rule: >-
        Host(`wiki.example.org`) && Method(`OPTIONS`) && !HeaderRegexp(`Upgrade`, `.`)
        && HeaderRegexp(`Origin`, `.`) && HeaderRegexp(`Access-Control-Request-Method`, `.`)
      middlewares: [wiki-nobody, wiki-buffer, wiki-no-body]
      service: wiki
    # WebSockets only: a connection that became HTTP/2 would carry further requests past the check.
    wiki:
      rule: Host(`wiki.example.org`) && !HeaderRegexp(`Upgrade`, `(?i)[^websocket]`)
      priority: 1
      middlewares: [wiki-placet]
      service: wiki

  middlewares:
    wiki-placet:
      forwardAuth:
        address: http://127.0.0.1:8080/_pep/auth?application=wiki&redirect=true
        # With true, a visitor could claim to be asking for another address.
        trustForwardHeader: false
        # This also discards the visitor's own headers of these names.
        authResponseHeadersRegex: ^X-Placet-
    wiki-nobody:
      forwardAuth:
        address: http://127.0.0.1:8080/_pep/preflight
        trustForwardHeader: false
        authResponseHeadersRegex: ^X-Placet-
    # Together these two drop the answer's body.
    wiki-buffer:
      buffering: { maxRequestBodyBytes: 1 }
    wiki-no-body:
      headers:
        customResponseHeaders: { Content-Length: "0", Location: "", Set-Cookie: "" }

  services:
    placet:
      loadBalancer:
        servers: [{ url: "http://127.0.0.1:8080" }]
    wiki:
      loadBalancer:
        servers: [{ url: "http://127.0.0.1:3000" }]
