<?xml version="1.0" encoding="UTF-8"?>
<!-- The unprotected REGISTER. -->
<scenario name="challenge">
  <send><![CDATA[
    REGISTER sip:ims.test SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:001010000000001@ims.test>;tag=[pid]
    To: <sip:001010000000001@ims.test>
    Call-ID: [call_id]
    CSeq: 1 REGISTER
    Contact: <sip:[local_ip]:[local_port];sos>
    Expires: 600000
    Require: sec-agree
    Security-Client: [client]
    Authorization: Digest username="001010000000001@ims.test",realm="ims.test",uri="sip:ims.test",nonce="",response=""
    Content-Length: 0
  ]]></send>
  <recv response="401"/>
</scenario>
