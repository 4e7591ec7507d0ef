# Puts Placet's PEP in front of the application "wiki". Load it with Traefik's file provider.

http:
  routers:
    wiki-pep:
      rule: Host(`wiki.example.org`) && PathPrefix(`/_pep/`)
      service: placet
    wiki:
      rule: Host(`wiki.example.org`)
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

  services:
    placet:
      loadBalancer:
        servers: [{ url: "http://127.0.0.1:8080" }]
    wiki:
      loadBalancer:
        servers: [{ url: "http://127.0.0.1:3000" }]
